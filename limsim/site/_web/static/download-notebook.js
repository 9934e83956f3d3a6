// A site may be copied to any host. So a notebook learns the site's address as it is downloaded.
for (const link of document.querySelectorAll("a.btn-download-notebook-button")) {
  if (!(link instanceof HTMLAnchorElement) || !link.protocol.startsWith("http")) continue;
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    const book = link.origin + link.pathname.slice(0, link.pathname.lastIndexOf("_sources/"));
    const call = (/** @type {string} */ address) =>
      JSON.stringify(`install_limsim(book=${JSON.stringify(address)})`);
    const reply = await fetch(link.href).catch(() => undefined);
    if (!reply?.ok) return location.assign(link.href);
    const notebook = (await reply.text()).replace(call(""), () => call(book));
    Object.assign(document.createElement("a"), {
      href: URL.createObjectURL(new Blob([notebook], { type: "application/x-ipynb+json" })),
      download: link.pathname.split("/").pop(),
    }).click();
  });
}
