package io.muster.store.support.http;

import io.muster.runtime.internal.http.Problem;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.media.MediaType;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.responses.APIResponses;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;

/** Adds to the OpenAPI document what all routes share, and leaves out what is not the API. */
public final class ApiDescription implements OASFilter {
    private static final String TOKEN = "token";
    private static final String PROBLEM = "Problem";
    private static final Pattern WORD = Pattern.compile("\\p{Alnum}+");

    @Override
    public Operation filterOperation(Operation operation) {
        if (operation.getResponses() == null) {
            operation.setResponses(OASFactory.createAPIResponses());
        }
        APIResponses responses = operation.getResponses();
        responses.addAPIResponse("default", OASFactory.createAPIResponse().description("Any other failure"));
        responses.getAPIResponses().forEach((status, response) -> {
            if (!status.startsWith("2") && !status.startsWith("3")) {
                MediaType problem = OASFactory.createMediaType()
                        .schema(OASFactory.createSchema().ref(PROBLEM));
                response.setContent(OASFactory.createContent().addMediaType(Problem.MEDIA_TYPE, problem));
            }
        });
        return operation;
    }

    /** A route that returns JSON as a Java string answers with that document, not with a JSON string. */
    @Override
    public APIResponse filterAPIResponse(APIResponse response) {
        Optional.ofNullable(response.getContent())
                .map(content -> content.getMediaType("application/json"))
                .filter(json -> json.getSchema() != null
                        && List.of(SchemaType.STRING).equals(json.getSchema().getType()))
                .ifPresent(json -> json.setSchema(of(SchemaType.OBJECT)));
        return response;
    }

    @Override
    public void filterOpenAPI(OpenAPI api) {
        for (String path : List.copyOf(api.getPaths().getPathItems().keySet())) {
            if (!path.startsWith("/api/")) {
                api.getPaths().removePathItem(path);
            }
        }
        api.getPaths()
                .getPathItems()
                .forEach((path, item) -> item.getOperations()
                        .forEach((method, operation) -> operation.setOperationId(operationId(method, path))));
        Components components = api.getComponents();
        components.addSchema(PROBLEM, problem());
        components.addSecurityScheme(
                TOKEN,
                OASFactory.createSecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer"));
        api.setSecurity(List.of(OASFactory.createSecurityRequirement().addScheme(TOKEN)));
    }

    /** Generated clients name their methods by it, so it must outlast the name of any Java method. */
    private static String operationId(PathItem.HttpMethod method, String path) {
        StringBuilder id = new StringBuilder(method.name().toLowerCase(Locale.ROOT));
        WORD.matcher(path.replaceFirst("^/api/v1", "").replace("{", "by-"))
                .results()
                .map(MatchResult::group)
                .forEach(
                        word -> id.append(Character.toUpperCase(word.charAt(0))).append(word, 1, word.length()));
        return id.toString();
    }

    private static Schema problem() {
        return of(SchemaType.OBJECT)
                .description("As RFC 9457 has it")
                .addProperty("type", of(SchemaType.STRING))
                .addProperty("title", of(SchemaType.STRING))
                .addProperty("status", of(SchemaType.INTEGER))
                .addProperty("detail", of(SchemaType.STRING))
                .addProperty("field", of(SchemaType.STRING).description("The parameter or field at fault, if any."));
    }

    private static Schema of(SchemaType type) {
        return OASFactory.createSchema().addType(type);
    }
}
