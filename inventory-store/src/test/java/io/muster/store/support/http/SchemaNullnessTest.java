package io.muster.store.support.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.jboss.jandex.Index;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class SchemaNullnessTest {
    record Item(
            String id,
            @Nullable String name,
            @Nullable Item parent,
            @Nullable String demanded) {}

    @Test
    void aFieldIsRequiredOrNullableAsItsTypeSays() throws IOException {
        Schema reference = OASFactory.createSchema().ref("Item");
        Schema item = OASFactory.createSchema()
                .addProperty("id", of(SchemaType.STRING))
                .addProperty("name", of(SchemaType.STRING))
                .addProperty("parent", reference)
                .addProperty("demanded", of(SchemaType.STRING))
                .required(List.of("demanded"));
        Schema page = OASFactory.createSchema()
                .addProperty("items", of(SchemaType.ARRAY))
                .addProperty("next", of(SchemaType.STRING));

        new SchemaNullness(Index.of(Item.class, Page.class))
                .filterOpenAPI(OASFactory.createOpenAPI()
                        .components(OASFactory.createComponents()
                                .addSchema("Item", item)
                                .addSchema("PageItem", page)));

        assertThat(item.getRequired()).containsExactly("demanded", "id");
        assertThat(item.getProperties().get("name").getType()).containsExactly(SchemaType.STRING, SchemaType.NULL);
        assertThat(item.getProperties().get("demanded").getType()).containsExactly(SchemaType.STRING);
        assertThat(item.getProperties().get("parent").getAnyOf()).containsExactly(reference, of(SchemaType.NULL));
        assertThat(page.getRequired()).containsExactly("items");
    }

    private static Schema of(SchemaType type) {
        return OASFactory.createSchema().addType(type);
    }
}
