package io.muster.store.support.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.datasource.common.runtime.DataSourceUtil;
import io.quarkus.flyway.runtime.FlywayBuildTimeConfig;
import io.quarkus.flyway.runtime.FlywayDataSourceBuildTimeConfig;
import io.quarkus.flyway.runtime.FlywayDataSourceRuntimeConfig;
import io.quarkus.flyway.runtime.FlywayRuntimeConfig;
import io.quarkus.flyway.runtime.QuarkusPathLocationScanner;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.commons.support.ReflectionSupport;

class MigrationsTest {
    private static final Path RESOURCES = Path.of("src/main/resources");
    private static final String FOLDER = "db/migration/";

    /** The SHA-256 of each. A release adds its migrations here, and no entry ever changes. */
    private static final Map<String, String> RELEASED = Map.of(
            "V1__fleet.sql", "4d13081235a5c225506186b2c80ae3d97fe065d4c2919414625db8080c20d604",
            "V2__enrollment.sql", "63c460b26f7ab4a0f2dc4cd9b7f89550a1a2c04cc07f635dd6dac78c7fa3a3cf",
            "V3__security.sql", "4b9dcebe1fd89a127ca8147b5299796ec3112328e0bd95b56530daa987b52388",
            "V10__policy.sql", "28b530d294d719b69503de0b153e28c447caadfcb9d48ae2a1902a667afc0aaf",
            "V20__subscriptions.sql", "d41eefee26b732b56b4351309919f28385a9ab8e192c4ed107d9fa96a28cafad",
            "V30__console.sql", "7e3d0edf194031048766afaef4f3ed32ae96ac5e5b822679ce49f59b80c921b5");

    @Test
    void releasedMigrationsAreUnchanged() throws IOException {
        for (var released : RELEASED.entrySet()) {
            byte[] content = Files.readAllBytes(RESOURCES.resolve(FOLDER + released.getKey()));
            assertThat(HexFormat.of().formatHex(Sha256.of(content)))
                    .as(released.getKey())
                    .isEqualTo(released.getValue());
        }
    }

    /** A gap could be filled later, and Flyway stops at a version that is lower than one it has applied. */
    @Test
    void newMigrationsFollowTheReleasedOnesWithoutAGap() throws IOException {
        int last = RELEASED.keySet().stream()
                .mapToInt(MigrationsTest::version)
                .max()
                .orElseThrow();
        List<Integer> added = files().stream()
                .filter(name -> !RELEASED.containsKey(name))
                .map(MigrationsTest::version)
                .sorted()
                .toList();

        assertThat(added)
                .isEqualTo(IntStream.rangeClosed(last + 1, last + added.size())
                        .boxed()
                        .toList());
    }

    @Test
    void aReleasedDatabaseGetsTheNewMigrations() throws IOException {
        DataSource source = TestDatabase.empty();
        flywayOfTheStore(source, RELEASED.keySet(), Map.of()).migrate();

        assertThat(flywayOfTheStore(source, files(), Map.of()).migrate().migrationsExecuted)
                .isEqualTo(files().size() - RELEASED.size());
    }

    @Test
    void aReplicaStartsOnADatabaseThatALaterReleaseHasMigrated(@TempDir Path later) throws IOException {
        DataSource source = TestDatabase.migrated();
        Files.writeString(later.resolve("V9999__later.sql"), "ALTER TABLE endpoint ADD COLUMN later text;");
        Flyway laterRelease = Flyway.configure()
                .dataSource(source)
                .locations("classpath:" + FOLDER, "filesystem:" + later)
                .load();
        assertThat(laterRelease.migrate().migrationsExecuted).isOne();

        assertThat(flywayOfTheStore(source, files(), Map.of()).migrate().migrationsExecuted)
                .isZero();
        Flyway quarkusDefault =
                flywayOfTheStore(source, files(), Map.of("quarkus.flyway.ignore-migration-patterns", ""));
        assertThatThrownBy(quarkusDefault::migrate).hasMessageContaining("9999");
    }

    @Test
    void aReplicaRefusesADatabaseWhoseMigrationDiffers() throws IOException {
        DataSource source = TestDatabase.migrated();
        new Database(source)
                .run(sql -> sql.statement("UPDATE flyway_schema_history SET checksum = 1 WHERE version = '2'")
                        .update());

        assertThatThrownBy(flywayOfTheStore(source, files(), Map.of())::migrate)
                .hasMessageContaining("checksum mismatch");
    }

    /** As Quarkus makes it from the store's settings, in a build that has these migrations. */
    private static Flyway flywayOfTheStore(DataSource source, Collection<String> files, Map<String, String> overrides)
            throws IOException {
        URL settings = RESOURCES
                .resolve("META-INF/microprofile-config.properties")
                .toUri()
                .toURL();
        SmallRyeConfig config = new SmallRyeConfigBuilder()
                .addDiscoveredConverters()
                .withSources(new PropertiesConfigSource(settings), new PropertiesConfigSource(overrides, "test", 500))
                .withMapping(FlywayRuntimeConfig.class)
                .withMapping(FlywayBuildTimeConfig.class)
                .withValidateUnknown(false)
                .build();
        QuarkusPathLocationScanner.setApplicationMigrationFiles(
                files.stream().map(name -> FOLDER + name).toList());
        QuarkusPathLocationScanner.setApplicationMigrationClasses(List.of());
        String name = DataSourceUtil.DEFAULT_DATASOURCE_NAME;
        // Quarkus's FlywayCreator is not public.
        try {
            Class<?> type = Class.forName("io.quarkus.flyway.runtime.FlywayCreator");
            var constructor =
                    type.getConstructor(FlywayDataSourceRuntimeConfig.class, FlywayDataSourceBuildTimeConfig.class);
            constructor.setAccessible(true);
            Object creator = constructor.newInstance(
                    config.getConfigMapping(FlywayRuntimeConfig.class)
                            .datasources()
                            .get(name),
                    config.getConfigMapping(FlywayBuildTimeConfig.class)
                            .datasources()
                            .get(name));
            return (Flyway)
                    ReflectionSupport.invokeMethod(type.getMethod("createFlyway", DataSource.class), creator, source);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<String> files() throws IOException {
        try (Stream<Path> files = Files.list(RESOURCES.resolve(FOLDER))) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    private static int version(String file) {
        assertThat(file).matches("V[1-9]\\d*__\\w+\\.sql");
        return Integer.parseInt(file.substring(1, file.indexOf('_')));
    }
}
