// A browser with no PDF viewer would download a framed PDF. This runs before the frame is laid
// out, and a lazy frame that is hidden is never fetched.
if (navigator.pdfViewerEnabled === false) document.documentElement.classList.add("no-pdf-viewer");
