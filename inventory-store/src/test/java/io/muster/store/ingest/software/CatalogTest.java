package io.muster.store.ingest.software;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Software;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CatalogTest {
    /** Stored rows are found by this value: the SHA-256 of "0:1:a1:1:b2:3:1.0". */
    @Test
    void theHashNeverChanges() {
        assertThat(hash(software("a", "b", "1.0")))
                .isEqualTo("0e532bc027a88148d656434165672d2f74de9d61d98ffed21a036027706baac0");
    }

    @Test
    void fieldsDoNotRunTogether() {
        assertThat(Stream.of(
                                software("ab", "c", null),
                                software("a", "bc", null),
                                software("a", null, "bc"),
                                software("a", "", "bc"),
                                software("a1:2:bc", null, null))
                        .map(CatalogTest::hash))
                .doesNotHaveDuplicates();
    }

    /** A field that is added to the schema and not to the hash would merge records that differ in it. */
    @Test
    void everyFieldOfTheSchemaCounts() {
        Stream<Software> variants = Software.getClassSchema().getFields().stream()
                .map(field -> {
                    Software software = software("a", null, null);
                    software.put(field.pos(), "other");
                    return software;
                });

        assertThat(Stream.concat(variants, Stream.of(software("a", null, null))).map(CatalogTest::hash))
                .doesNotHaveDuplicates();
    }

    private static String hash(Software software) {
        return HexFormat.of().formatHex(Catalog.hash(software));
    }

    private static Software software(String id, String name, String version) {
        return Software.newBuilder()
                .setSoftwareId(id)
                .setName(name)
                .setVersion(version)
                .build();
    }
}
