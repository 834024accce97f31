// Running bxc for a test, on loopback. Everything is stopped and removed when the test ends.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const BXC = resolve(process.env.BXC ?? 'build/bxc');
export const PATIENCE_MS = 60_000;
const SANITIZER_REPORT = /ERROR: \w+Sanitizer|runtime error:/;

/** Tries until `check` gives something true, and gives that. */
export async function until(what, check) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    const result = await check();

    if (result) return result;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** Lets a program end by itself, so that a sanitizer can look for leaks, but not for ever. */
async function finish(program) {
  const timer = setTimeout(() => program.signal('SIGKILL'), 10_000);

  program.signal('SIGCONT');
  await program.stop();
  clearTimeout(timer);
}

/** A folder of files, and the programs that run in it. */
export class Site {
  #programs = [];

  /** `t` is the test's context, and `files` is as for write(). */
  constructor(t, files = {}) {
    this.folder = mkdtempSync(join(tmpdir(), 'bxc-page-'));
    this.write(files);
    t.after(async () => {
      for (const program of this.#programs.toReversed()) await finish(program);
      rmSync(this.folder, { recursive: true });
      for (const { output } of this.#programs) assert.doesNotMatch(output, SANITIZER_REPORT);
    });
  }

  path(name) {
    return join(this.folder, name);
  }

  /** Takes {'shop.led': text, ...}. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  /** Starts a program, and waits until it says where it listens: its `address`. */
  async start(command, args, env = {}) {
    const child = spawn(command, args, {
      cwd: this.folder,
      env: { ...process.env, BXC_TOKEN: '', LC_ALL: 'C.UTF-8', ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const ended = once(child, 'close');
    const program = {
      output: '',
      /** Waits until it has printed this text, or a match for this pattern. */
      printed: (wanted) =>
        until(wanted, () => {
          const { output } = program;
          const found = wanted instanceof RegExp ? wanted.exec(output) : output.includes(wanted);

          if (!found && child.exitCode !== null) throw new Error('it has ended');
          return found;
        }).catch((error) => {
          throw new Error(`${args[0]}: ${error.message}. It printed:\n${program.output}`);
        }),
      signal: (name) => child.kill(name),
      stop: (name = 'SIGTERM') => (child.kill(name), ended),
    };

    this.#programs.push(program);
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (program.output += text));
    program.address = (await program.printed(/^listening on (\S+)\n/m))[1];
    return program;
  }

  /** Simulated cards. The address is the first one's target, and the output is their log. */
  sim(args = [], listen = '127.0.0.1:0') {
    return this.start(BXC, ['sim', '--listen', listen, '--discovery-port', 'off', ...args]);
  }

  /** A server. Its address is the page's. */
  serve(args, { listen = '127.0.0.1:0', token = '' } = {}) {
    return this.start(BXC, ['serve', '--listen', listen, ...args], { BXC_TOKEN: token });
  }
}
