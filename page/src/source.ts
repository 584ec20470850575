// Where the jobs come from, and with the settings the problem that they make.
import { byId, make } from "./dom";
import { examples } from "./examples";
import { Problem } from "./planner";
import { control, flagOf, form, preset, readingFlags } from "./settings";

interface Named {
  name: string;
  bytes: Uint8Array;
}

let jobs: Named | undefined;
let earlier: Named | undefined;

function named(name: string, text: string): Named {
  return { name, bytes: new TextEncoder().encode(text) };
}

async function loaded(file: File): Promise<Named> {
  return {
    name: file.name.replace(/^-|[/\\]/g, "_"),
    bytes: new Uint8Array(await file.arrayBuffer()),
  };
}

export function currentProblem(): Problem | undefined {
  if (!jobs) return undefined;
  const files = new Map([[jobs.name, jobs.bytes]]);
  const flags = readingFlags();
  if (earlier) {
    const name = earlier.name === jobs.name ? `earlier-${earlier.name}` : earlier.name;
    files.set(name, earlier.bytes);
    flags.push(
      ["--replan", name],
      ...["--now", "--forget", "--worth", "--unreported"].flatMap(flagOf),
    );
  }
  let stem = jobs.name.replace(/(\.[^.]*)?$/, "-plan");
  while ([...files.keys()].some((name) => name.startsWith(stem + "."))) stem += "-new";
  const request = { file: jobs.name, flags };
  return { files, request, freeze: earlier ? flagOf("--freeze") : [], stem };
}

export function watchSource(changed: () => void, failed: (error: Error) => void): void {
  const [picker, pasted] = [byId<HTMLInputElement>("file"), byId<HTMLTextAreaElement>("pasted")];
  const replan = control("--replan") as HTMLInputElement;
  const take = (source: Named) => {
    jobs = source;
    changed();
  };
  const takeFile = (file?: File) => file && loaded(file).then(take, failed);
  picker.onchange = () => takeFile(picker.files?.[0]);
  picker.onclick = () => void (picker.value = ""); // so that a file that was mended is read again
  pasted.oninput = () => take(named("pasted.csv", pasted.value));
  document.onpaste = ({ target, clipboardData }) => {
    if (
      target instanceof HTMLInputElement || target === pasted || !clipboardData?.getData("text")
    ) return;
    take(named("pasted.csv", pasted.value = clipboardData.getData("text")));
  };
  document.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files") || event.target === replan) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  };
  document.ondragleave = () => document.body.classList.remove("dropping");
  document.ondrop = (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length || event.target === replan) return;
    event.preventDefault();
    picker.files = event.dataTransfer.files;
    takeFile(picker.files[0]);
  };
  for (const { title, name, text, settings } of examples) {
    const button = byId("examples").appendChild(make("button", title));
    button.onclick = () => {
      preset(settings);
      earlier = undefined;
      picker.value = "";
      take(named(name, text));
    };
  }
  replan.onchange = async () => {
    const file = replan.files?.[0];
    earlier = file && await loaded(file).catch((error) => void failed(error));
    changed();
  };
  byId("forget").onclick = () => {
    replan.value = "";
    earlier = undefined;
    changed();
  };
  form.onchange = ({ target }) => target === replan || changed();
  form.onsubmit = (event) => event.preventDefault();
}
