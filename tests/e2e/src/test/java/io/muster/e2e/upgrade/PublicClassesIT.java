package io.muster.e2e.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program that was written against a release's jars must still compile, and still link. */
class PublicClassesIT {
    @ParameterizedTest
    @ValueSource(strings = {"muster-protocol", "muster-schemas"})
    void aPublicJarKeepsWhatEachReleaseHad(String artifact) throws IOException {
        for (Release release : Release.withLibraries()) {
            List<JApiClass> promised = compare(artifact, release).stream()
                    .filter(type -> !type.getFullyQualifiedName().contains(".internal."))
                    .toList();
            List<JApiClass> broken = promised.stream()
                    .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                    .toList();

            assertThat(promised).isNotEmpty();
            assertThat(broken)
                    .withFailMessage(() -> artifact + " breaks programs written against " + release + report(broken))
                    .isEmpty();
        }
    }

    private static List<JApiClass> compare(String artifact, Release release) throws IOException {
        Path before = release.jar(artifact);
        Path after = Release.MAIN.jar(artifact);
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        // Each jar finds its own classes first, and Avro's and Kafka's on this test's class path.
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(List.of(before.toString()));
        options.setNewClassPath(List.of(after.toString()));
        return new JarArchiveComparator(options)
                .compare(
                        new JApiCmpArchive(before.toFile(), release.version()),
                        new JApiCmpArchive(after.toFile(), Release.MAIN.version()));
    }

    private static String report(List<JApiClass> classes) {
        Options options = Options.newDefault();
        options.setOutputOnlyModifications(true);
        // The first line would name the jars, which these options do not know.
        String text = new StdoutOutputGenerator(options, new ArrayList<>(classes)).generate();
        return text.substring(text.indexOf('\n'));
    }
}
