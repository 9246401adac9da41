// Jupyter Notebook before version 7 loads this file. It draws an arrow at each
// tab, and Go is indented with tabs.
define(() => ({
  onload() {
    const style = document.createElement("style");
    style.textContent = ".CodeMirror .cm-tab { background: none; }";
    document.head.append(style);
  },
}));
