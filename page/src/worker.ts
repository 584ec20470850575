// Runs each command in a new instance of the engine, with the files in its memory.
import { failure, Outcome, Reply, Task } from "./messages";

function reply(message: Reply, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

async function perform(task: Task): Promise<Outcome> {
  const outcome = failure("");
  const engine = await createEngine({
    preRun: [({ ENV }) => ENV.TZ = Intl.DateTimeFormat().resolvedOptions().timeZone],
    print: (line) => outcome.output += line + "\n",
    printErr: (line) => {
      const [, kind, text = ""] = /^(error|warning|report): (.*)/s.exec(line) ?? [];
      if (kind === "report") reply({ id: task.id, report: text });
      if (kind === "warning") outcome.warnings.push(text);
      if (kind === "error") outcome.error = `${outcome.error}\n${text}`.trim();
    },
    instantiateWasm: (imports, done) => done(new WebAssembly.Instance(task.module, imports)),
  });
  engine.FS.mkdir("/work");
  engine.FS.chdir("/work");
  for (const [name, bytes] of task.files) engine.FS.writeFile(name, bytes);
  const { file, flags } = task.request;
  engine.callMain([task.mode, file, ...flags.map(([name, value]) => `${name.slice(2)}=${value}`)]);
  for (const name of engine.FS.readdir(".")) {
    if (name === "." || name === ".." || task.files.has(name)) continue;
    outcome.files.set(name, engine.FS.readFile(name));
  }
  return outcome;
}

onmessage = async ({ data: task }: MessageEvent<Task>) => {
  const outcome = await perform(task).catch((error) => failure(String(error)));
  reply({ id: task.id, outcome }, [...outcome.files.values()].map((bytes) => bytes.buffer));
};
