// Jupyter Notebook before version 7 loads this file. It draws an arrow at each
// tab, and Go is indented with tabs.
define(() => ({
  onload() {
    const style = document.createElement("style");
    style.textContent = ".cm-tab { background: none !important; }";
    document.head.append(style);
  },
}));
