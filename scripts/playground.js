import { servePlayground } from './playground-server.js';

try {
  const server = await servePlayground(Number(process.env.PORT ?? 8080));
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/`);
} catch (error) {
  console.error(`${error.message}. Set PORT to choose another port.`);
  process.exitCode = 1;
}
