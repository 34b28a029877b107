package io.muster.store.support.http;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.DotName;
import org.jboss.jandex.FieldInfo;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/**
 * Tells the OpenAPI document which fields are always there and which may be null. The scanner does not read JSpecify's
 * annotations, and a second set for it would drift from the one that the compiler checks.
 */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class SchemaNullness implements OASFilter {
    private static final DotName NULLABLE = DotName.createSimple(Nullable.class);

    private final List<ClassInfo> records;

    public SchemaNullness(IndexView index) {
        records = index.getKnownClasses().stream().filter(ClassInfo::isRecord).toList();
    }

    @Override
    public void filterOpenAPI(OpenAPI api) {
        api.getComponents()
                .getSchemas()
                .forEach((name, schema) -> records.stream()
                        .filter(type -> describes(name, schema, type))
                        .findFirst()
                        .ifPresent(type -> components(type).forEach(field -> describe(field, schema))));
    }

    /** A schema has the name of its record, followed by any type arguments. */
    private static boolean describes(String name, Schema schema, ClassInfo type) {
        if (!name.startsWith(type.simpleName()) || schema.getProperties() == null) {
            return false;
        }
        Set<String> fields = components(type).stream().map(FieldInfo::name).collect(Collectors.toSet());
        return schema.getProperties().keySet().equals(fields);
    }

    private static List<FieldInfo> components(ClassInfo type) {
        return type.recordComponentsInDeclarationOrder().stream()
                .map(component -> type.field(component.name()))
                .toList();
    }

    private static void describe(FieldInfo field, Schema owner) {
        // A request's field is nullable in Java even when it is required, so that the route can name it as missing.
        if (owner.getRequired() != null && owner.getRequired().contains(field.name())) {
            return;
        }
        Schema property = owner.getProperties().get(field.name());
        if (property == null || !field.type().hasAnnotation(NULLABLE)) {
            owner.addRequired(field.name());
        } else if (property.getType() != null && property.getRef() == null) {
            property.addType(SchemaType.NULL);
        } else {
            Schema nothing = OASFactory.createSchema().addType(SchemaType.NULL);
            owner.addProperty(field.name(), OASFactory.createSchema().anyOf(List.of(property, nothing)));
        }
    }
}
