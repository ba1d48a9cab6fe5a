import { OpenAPIHono, type RouteConfig, z } from "@hono/zod-openapi";
import type { Endpoint, JsonEndpoint } from "./api.ts";

export type OpenApiDocument = ReturnType<OpenAPIHono["getOpenAPI31Document"]>;
export type SecuritySchemes = NonNullable<NonNullable<OpenApiDocument["components"]>["securitySchemes"]>;

const errorSchema = z
  .object({
    error: z.string(),
    code: z.string(),
    message: z.string(),
    status: z.int(),
    requestId: z.string(),
    field: z.string().optional(),
    retryAfterSec: z.int().optional(),
  })
  .openapi("Error");

function describe(endpoint: JsonEndpoint): RouteConfig {
  const { method, path, summary, tag, access, body, query, params, response, errors = {} } = endpoint;
  const refusal = (description: string) => ({
    description,
    content: { "application/json": { schema: errorSchema } },
  });
  return {
    method,
    path: path.replace(/:(\w+)/g, "{$1}"),
    summary,
    description: `Access: ${access.name}.`,
    tags: tag ? [tag] : [],
    security: access.schemes.map((scheme) => ({ [scheme]: [] })),
    request: {
      query: query as z.ZodObject | undefined,
      params: params as z.ZodObject | undefined,
      body: body && {
        required: !body.safeParse({}).success,
        content: { "application/json": { schema: body } },
      },
    },
    responses: {
      [endpoint.status ?? 200]: {
        description: "Success",
        content: { [endpoint.produces ?? "application/json"]: { schema: response } },
      },
      ...Object.fromEntries(Object.entries(errors).map(([status, codes]) => [status, refusal(codes)])),
      default: refusal("Any other error"),
    },
  };
}

/** The OpenAPI 3.1 document of every route that has a summary. */
export function openApiDocument(
  endpoints: (Endpoint | JsonEndpoint)[],
  about: { title: string; version: string; url: string; securitySchemes: SecuritySchemes },
): OpenApiDocument {
  const registry = new OpenAPIHono();
  for (const endpoint of endpoints) {
    if ("summary" in endpoint && endpoint.summary) registry.openAPIRegistry.registerPath(describe(endpoint));
  }
  const { title, version, url, securitySchemes } = about;
  const document = registry.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title, version },
    servers: [{ url }],
  });
  return { ...document, components: { ...document.components, securitySchemes } };
}
