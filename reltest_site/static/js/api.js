const reference = document.getElementById("reference");

// Swagger UI's own layout would repeat this page's title and main landmark.
const withinThePage = ({ React }) => ({
  components: {
    Bare: ({ getComponent, specSelectors }) => {
      const part = (name, connected) => React.createElement(getComponent(name, connected));
      if (specSelectors.loadingStatus() !== "success") return null;
      return React.createElement(
        "div",
        { className: "swagger-ui" },
        part("SvgAssets", false),
        part("AuthorizeBtnContainer", true),
        part("operations", true),
      );
    },
  },
});

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  plugins: [withinThePage],
  layout: "Bare",
  docExpansion: "none",
  // The highlighter's colours fall short of WCAG AA, and the validator is on another host.
  syntaxHighlight: false,
  validatorUrl: null,
  requestInterceptor(request) {
    // The schema names the public address, but the reader is signed in at this page's own.
    const { pathname, search } = new URL(request.url, location.origin);
    request.url = location.origin + pathname + search;
    if (request.method && request.method !== "GET") {
      request.headers["X-CSRFToken"] = reference.dataset.csrfToken;
    }
    return request;
  },
});

// Examples scroll, so the keyboard must reach them.
new MutationObserver(() => {
  for (const example of reference.querySelectorAll("pre:not([tabindex])")) example.tabIndex = 0;
}).observe(reference, { childList: true, subtree: true });
