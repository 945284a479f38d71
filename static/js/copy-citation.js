// Makes each <button data-copy="ID"> copy that element, with its italics.
for (const button of document.querySelectorAll("button[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    const citation = document.getElementById(button.dataset.copy);
    const fill = (event) => {
      event.clipboardData.setData("text/plain", citation.textContent);
      event.clipboardData.setData("text/html", citation.innerHTML);
      event.preventDefault();
    };
    getSelection().selectAllChildren(citation);
    document.addEventListener("copy", fill);
    // Unlike navigator.clipboard, this also works on a site without HTTPS.
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    document.removeEventListener("copy", fill);
  });
  button.addEventListener("blur", () => (button.textContent = "Copy"));
}
