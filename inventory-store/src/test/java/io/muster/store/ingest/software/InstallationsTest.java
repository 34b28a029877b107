package io.muster.store.ingest.software;

import static io.muster.store.ingest.inventory.TestWriter.snapshot;
import static io.muster.store.ingest.inventory.TestWriter.tagged;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.version.Platform;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.util.List;
import org.junit.jupiter.api.Test;

class InstallationsTest {
    private final Database database = TestDatabase.create();

    @Test
    void versionsAreListedInTheOrderOfTheirPackageTypeOrElseOfTheirSystem() {
        TestWriter writer = new TestWriter(database);
        for (String version : List.of("1.0_rc1", "1.0")) {
            writer.store(
                    snapshot("a" + version, 1, new Platform("Alpine Linux", "3.20"), tagged("alpine", version, null)),
                    snapshot(
                            "d" + version,
                            1,
                            new Platform("Debian", "12"),
                            tagged("apk", version, "apk"),
                            tagged("debian", version, null)));
        }

        List<Installations.Release> releases = database.read(sql -> new Installations(new Catalog()).search(sql, null));

        assertThat(releases)
                .map(release -> release.name() + " " + release.version())
                .containsExactly(
                        "alpine 1.0", "alpine 1.0_rc1", "apk 1.0", "apk 1.0_rc1", "debian 1.0_rc1", "debian 1.0");
    }
}
