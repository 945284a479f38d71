// Sends the files that are dropped anywhere on the desk, to be made into drafts.
const form = document.getElementById("drop-files");
const input = form.elements.files;
const status = form.querySelector("[role=status]");
const hasFiles = (event) => event.dataTransfer?.types.includes("Files");

window.addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  form.classList.add("ready");
});
window.addEventListener("dragleave", (event) => event.relatedTarget || form.classList.remove("ready"));
window.addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  form.classList.remove("ready");
  if ([...event.dataTransfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
    status.textContent = "Nothing was sent. Open the folder, and drop the files that are in it.";
    return;
  }
  input.files = event.dataTransfer.files;
  form.requestSubmit();
});

form.addEventListener("submit", (event) => {
  const most = Number(form.dataset.mostFiles);
  status.textContent = "Sending…";
  if (input.files.length <= most) return;
  event.preventDefault();
  status.textContent = `Nothing was sent. Take at most ${most} files at a time.`;
});
