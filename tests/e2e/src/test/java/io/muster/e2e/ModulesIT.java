package io.muster.e2e;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.muster.testing.Outside;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the table of modules in docs/architecture.md. */
class ModulesIT {
    private static final Set<String> SHARED = Set.of("protocol", "schemas", "core", "runtime");
    private static final Map<String, Set<String>> MAY_USE = Map.ofEntries(
            Map.entry("protocol", Set.of()),
            Map.entry("schemas", Set.of()),
            Map.entry("core", Set.of("protocol", "schemas")),
            Map.entry("runtime", Set.of("schemas")),
            Map.entry("embedded", Set.of()),
            Map.entry("gateway", SHARED),
            Map.entry("validator-wsh", SHARED),
            Map.entry("validator-swima", SHARED),
            Map.entry("subscription-service", SHARED),
            Map.entry("inventory-store", SHARED),
            Map.entry("agent", Set.of("protocol")),
            Map.entry("cli", Set.of("protocol")),
            Map.entry("local", Set.of("protocol", "schemas", "core", "runtime", "embedded")));
    private static final String[] FRAMEWORKS = {"io.quarkus..", "io.vertx..", "io.netty..", "jakarta.."};

    private static JavaClasses all;

    @BeforeAll
    static void importClasses() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        List<Path> folders = MAY_USE.keySet().stream()
                .map(module -> folderOf(module).resolve("target/classes"))
                .toList();
        all = new ClassFileImporter().importPaths(folders);
    }

    @Test
    void eachModuleUsesOnlyThoseItMay() {
        Map<String, String> modules = all.stream().collect(Collectors.toMap(JavaClass::getName, ModulesIT::moduleOf));
        assertThat(Set.copyOf(modules.values())).isEqualTo(MAY_USE.keySet());

        assertThat(all.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .filteredOn(use -> {
                    String from = modules.get(use.getOriginClass().getName());
                    return Optional.ofNullable(modules.get(use.getTargetClass().getName()))
                            .filter(to -> !to.equals(from) && !MAY_USE.get(from).contains(to))
                            .isPresent();
                })
                .isEmpty();
    }

    @Test
    void protocolAndCoreDoNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage("io.muster.protocol..", "io.muster.core..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FRAMEWORKS)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.nio.channels..", "java.net.http..", "java.sql..")
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka.clients..")
                .check(all);
    }

    @Test
    void agentAndCommandLineHaveNoKafkaAndNoServerFramework() {
        noClasses()
                .that()
                .resideInAnyPackage("io.muster.agent..", "io.muster.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FRAMEWORKS)
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(all);
    }

    @Test
    void validatorsHaveNoDiskAndNoDatabase() {
        assertThat(all.stream()
                        .filter(type -> moduleOf(type).startsWith("validator-"))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .map(use -> use.getTargetClass().getPackageName()))
                .isNotEmpty()
                .doesNotContain("java.nio.file", "java.sql", "javax.sql");
    }

    /** NullAway checks marked packages only. */
    @Test
    void everyPackageIsNullMarked() {
        classes()
                .that()
                .haveSimpleName("package-info")
                .should()
                .beAnnotatedWith(NullMarked.class)
                .check(all);
        assertThat(all.stream().map(JavaClass::getPackageName).distinct())
                .allMatch(name -> all.contain(name + ".package-info"));
    }

    private static Path folderOf(String module) {
        Path library = Outside.project().resolve("libs").resolve(module);
        return Files.isDirectory(library) ? library : Outside.project().resolve(module);
    }

    private static String moduleOf(JavaClass type) {
        Path file = Outside.project()
                .relativize(Path.of(type.getSource().orElseThrow().getUri()));
        return file.getName(file.startsWith("libs") ? 1 : 0).toString();
    }
}
