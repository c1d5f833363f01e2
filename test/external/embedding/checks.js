const counts = { passed: 0, failed: 0 };

export async function check(title, action) {
  try {
    await action();
    counts.passed++;
  } catch (error) {
    counts.failed++;
    console.log(`FAILED: ${title}\n${error.message}\n${error.stdout ?? ''}`);
  }
}

export function summarise() {
  console.log(`${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed === 0 ? 0 : 1;
}
