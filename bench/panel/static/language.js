const YEAR_S = 365 * 24 * 3600;

for (const button of document.querySelectorAll("[data-language]")) {
  button.addEventListener("click", () => {
    document.cookie = `qcbench_language=${button.dataset.language}; path=/; max-age=${YEAR_S}`;
    const url = new URL(location);
    url.searchParams.delete("lang");
    location.replace(url);
  });
}
