package io.muster.core.internal.subscription;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.SoftwareChange;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventFilterTest {
    private static final List<String> ANY = List.of();
    private static final ChangeEvent CURL = software("web-1", "id-curl", "curl");
    private static final ChangeEvent OPENSSL = software("db-1", "id-openssl", "openssl");
    private static final ChangeEvent NAMELESS = software("web-2", "vendor__tool", null);
    private static final ChangeEvent VERDICT =
            event("web-1", ChangeType.VERDICT_CHANGED).build();

    @Test
    void anEmptyFilterPassesEverything() {
        assertThat(passing(ANY, ANY, ANY)).containsExactly(CURL, OPENSSL, NAMELESS, VERDICT);
    }

    @Test
    void anEventMustPassEveryList() {
        assertThat(passing(ANY, List.of("web-*"), ANY)).containsExactly(CURL, NAMELESS, VERDICT);
        assertThat(passing(List.of("muster.software.created"), List.of("web-1", "db-?"), ANY))
                .containsExactly(CURL, OPENSSL);
    }

    @Test
    void softwareGlobsMatchTheNameOrTheIdentifier() {
        assertThat(passing(ANY, ANY, List.of("open*", "vendor__*"))).containsExactly(OPENSSL, NAMELESS);
    }

    @Test
    void withSoftwareGlobsOtherEventsPassOnlyWhenNamed() {
        List<String> types = List.of("muster.software.created", "muster.verdict.changed");

        assertThat(passing(types, ANY, List.of("curl"))).containsExactly(CURL, VERDICT);
    }

    @Test
    void aMistakeNamesItsField() {
        assertThatThrownBy(() -> EventFilter.of(List.of("muster.verdict.changed", "created"), ANY, ANY))
                .hasMessageStartingWith("filter.types[1]: \"created\" is not one of muster.software.created, ");
        assertThatThrownBy(() -> EventFilter.of(ANY, List.of(""), ANY)).hasMessageStartingWith("filter.endpoints[0]: ");
        assertThatThrownBy(() -> EventFilter.of(ANY, ANY, List.of("a\0")))
                .hasMessageStartingWith("filter.software[0]: ");
        assertThatThrownBy(() -> EventFilter.of(ANY, ANY, Collections.nCopies(201, "a")))
                .hasMessage("filter.software: has more than 200 entries");
    }

    private static List<ChangeEvent> passing(List<String> types, List<String> endpoints, List<String> software) {
        return List.of(CURL, OPENSSL, NAMELESS, VERDICT).stream()
                .filter(EventFilter.of(types, endpoints, software)::matches)
                .toList();
    }

    private static ChangeEvent software(String endpoint, String softwareId, String name) {
        return event(endpoint, ChangeType.SOFTWARE_CREATED)
                .setSoftware(SoftwareChange.newBuilder()
                        .setSoftwareId(softwareId)
                        .setName(name)
                        .build())
                .build();
    }

    private static ChangeEvent.Builder event(String endpoint, ChangeType type) {
        return ChangeEvent.newBuilder()
                .setId("id")
                .setType(type)
                .setEndpoint(endpoint)
                .setTime(Instant.EPOCH);
    }
}
