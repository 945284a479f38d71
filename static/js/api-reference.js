// Draws the API's reference page from its OpenAPI description.
{
  const domNode = document.getElementById("operations");
  SwaggerUIBundle({
    domNode,
    url: domNode.dataset.description,
    deepLinking: true,
    defaultModelsExpandDepth: -1,
    validatorUrl: null, // Or it would call out to a service on the internet.
  });
}
