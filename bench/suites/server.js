// The HTTP server on loopback, beside swipl's. It needs `wrk` on the path.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HORNBEAM, isSelected, printTable, runProcess, scratchFolder, SWIPL } from '../measure.js';

const PROGRAM = join(import.meta.dirname, '../workloads/server.pl');
const SECONDS = 4;
const WORKLOADS = {
  'JSON for a query': { path: '/square?n=12' },
  'JSON for posted JSON': { path: '/sum', body: '{"numbers": [1, 2, 3, 4, 5, 6, 7, 8]}' },
  'HTML table of 20 rows': { path: '/table' },
};

async function withServer([command, ...front], use) {
  const child = spawn(command, [...front, '-g', 'main', PROGRAM], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [port] = await once(child.stdout, 'data');
    return await use(Number(port), child.pid);
  } finally {
    child.kill('SIGKILL');
  }
}

/** Gives the number of requests that were answered, and their rate. */
async function load(port, { path, body }, seconds) {
  const script = join(scratchFolder(), 'request.lua');
  const post = `wrk.method = 'POST'; wrk.body = '${body}'; wrk.headers['Content-Type'] = 'application/json'`;
  writeFileSync(script, body === undefined ? '' : post);
  const words = [
    'wrk',
    '-t1',
    '-c64',
    `-d${seconds}s`,
    '-s',
    script,
    `http://127.0.0.1:${port}${path}`,
  ];
  const { stdout } = await runProcess(words, { timeout: seconds + 20 });
  if (stdout.includes('Non-2xx')) throw new Error(`${path} was refused:\n${stdout}`);
  return {
    count: Number(/(\d+) requests in/.exec(stdout)[1]),
    rate: Number(/Requests\/sec:\s*(\S+)/.exec(stdout)[1]),
  };
}

function measure(prolog, workload) {
  return withServer(prolog, async (port) => {
    const { path, body } = workload;
    const request = body && {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json' },
    };
    const answer = await (await fetch(`http://127.0.0.1:${port}${path}`, request)).text();
    await load(port, workload, SECONDS);
    return { answer, ...(await load(port, workload, SECONDS)) };
  });
}

/** Sends five requests over one connection, and counts the right replies. A slow client dribbles. */
async function converse(port, client, isSlow) {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1');
  const received = socket[Symbol.asyncIterator]();
  let right = 0;
  for (let i = 0; i < 5; i++) {
    const token = `${client}-${i}`;
    const request = `POST /echo/${token} HTTP/1.1\r\nHost: a\r\nContent-Length: 10\r\n\r\n0123456789`;
    for (const piece of isSlow ? request.match(/.{1,4}/gs) : [request]) {
      socket.write(piece);
      await sleep(isSlow ? 40 : 0);
    }
    let reply = '';
    while (!reply.endsWith('>')) reply += (await received.next()).value ?? '>';
    if (reply.startsWith('HTTP/1.1 200') && reply.endsWith(`\r\n\r\n<${token}>`)) right++;
    await sleep(isSlow ? 0 : 700);
  }
  socket.destroy();
  return right;
}

async function crowd(port) {
  const counts = await Promise.all(
    Array.from({ length: 1000 }, (_, i) => converse(port, i, i % 4 === 0)),
  );
  const right = counts.reduce((sum, count) => sum + count);
  return [{ connections: 1000, slow: 250, requests: 5000, 'wrong replies': 5000 - right }];
}

async function memory(port, pid) {
  const rows = [];
  for (let requests = 0; requests < 300_000;) {
    requests += (await load(port, WORKLOADS['JSON for a query'], SECONDS)).count;
    const kilobytes = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
    if (rows.push({ requests, MB: Math.round(kilobytes / 1024) }) === 12) break;
  }
  return rows;
}

export const isOptional = true;

export default async function () {
  const rows = [];
  for (const [name, workload] of Object.entries(WORKLOADS).filter(([name]) => isSelected(name))) {
    const [ours, theirs] = [await measure(HORNBEAM, workload), await measure(SWIPL, workload)];
    if (ours.answer !== theirs.answer)
      throw new Error(`${name}: ${ours.answer}, but swipl gives ${theirs.answer}`);
    rows.push({
      workload: name,
      'requests/s': ours.rate,
      swipl: theirs.rate,
      'speed / swipl': ours.rate / theirs.rate,
    });
  }
  printTable('HTTP server, 64 connections', rows);
  if (isSelected('crowd')) printTable('A crowd of clients', await withServer(HORNBEAM, crowd));
  if (isSelected('memory')) printTable('Resident memory', await withServer(HORNBEAM, memory));
}
