package io.muster.store.ingest.fleet;

import static io.muster.store.ingest.inventory.TestWriter.snapshot;
import static io.muster.store.ingest.inventory.TestWriter.tagged;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.software.Fleet;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.ingest.software.Catalog;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.util.BitSet;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FleetOutlineTest {
    private final Database database = TestDatabase.create();

    @Test
    void itHasEnrolledNamesAndWhoHasTheWantedSoftwareNow() {
        Platform debian = new Platform("Debian", "12");
        Software ssh = tagged("ssh", "1:9", "deb");
        TestWriter writer = new TestWriter(database);
        writer.store(snapshot("z", 1, new Platform("Debian", "12 x86_64"), ssh, tagged("bash", "5", "deb")));
        writer.store(snapshot("b", 1, debian, tagged("ssh", "1:8", "deb")));
        writer.store(snapshot("b", 2, debian, tagged("bash", "5", "deb")));
        database.run(sql -> {
            sql.statement("""
                    INSERT INTO enrollment (id, password_hash, created_at, revoked_at)
                    VALUES ('a', '', now(), NULL), ('b', '', now(), NULL), ('revoked', '', now(), now())
                    """).update();
            sql.statement("INSERT INTO profile (id, labels) VALUES ('a', jsonb_build_object('env', 'prod'))")
                    .update();
        });

        Fleet fleet = database.read(sql -> new FleetOutline(new Catalog())
                .read(sql, software -> software.getSoftwareId().startsWith("ssh")));

        assertThat(fleet.endpoints())
                .containsExactly(
                        new Fleet.Member("a", Map.of("env", "prod"), null),
                        new Fleet.Member("b", Map.of(), debian),
                        new Fleet.Member("z", Map.of(), debian));
        assertThat(fleet.software()).containsExactly(new Fleet.Installed(ssh, BitSet.valueOf(new long[] {0b100})));
    }
}
