package io.muster.agent.source;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.protocol.Bytes;
import io.muster.protocol.tag.Tags;
import io.muster.testing.Outside;
import io.muster.testing.ScratchSystem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TagSourceTest {
    private static final String TAG = "<SoftwareIdentity xmlns='http://standards.iso.org/iso/19770/-2/2015/schema.xsd'"
            + " name='Editor' version='2' tagId='caf\u00e9-2'>"
            + "<Entity name='Example' regid='example.com' role='tagCreator'/></SoftwareIdentity>";

    private ScratchSystem system;

    @BeforeEach
    void createSystem(@TempDir Path directory) {
        system = new ScratchSystem(directory);
    }

    @Test
    void eachFileIsAnInstanceAndOnlyAProductsOwnDirectoryGivesALocator() throws IOException {
        system.write("opt/My Editor/swidtag/editor.SWIDTAG", TAG);
        system.write("usr/lib/swidtag/example.com/editor.swidtag", TAG);
        system.write("usr/lib/swidtag/README", "not a tag");

        assertThat(evidence())
                .extracting(Evidence::softwareId, Evidence::instance, Evidence::locator)
                .containsExactly(
                        tuple(
                                "example.com__caf\u00e9-2",
                                "file:///opt/My%20Editor/swidtag/editor.SWIDTAG",
                                "file:///opt/My%20Editor/"),
                        tuple("example.com__caf\u00e9-2", "file:///usr/lib/swidtag/example.com/editor.swidtag", ""));
    }

    @Test
    void recordAndIdentifierAreSentInNetworkUnicode() throws IOException {
        Files.writeString(system.write("opt/a.swidtag", ""), TAG.replace("\u00e9", "e\u0301"), UTF_16);

        assertThat(evidence())
                .extracting(Evidence::softwareId, Evidence::record)
                .containsExactly(tuple("example.com__caf\u00e9-2", Bytes.utf8(TAG)));
    }

    @Test
    void aFileThatIsNoTagIsReportedAsItIsUnderANameMadeFromItsContent() throws IOException {
        system.write("opt/a.swidtag", "abc");

        assertThat(evidence())
                .extracting(Evidence::softwareId, Evidence::dataModelType, Evidence::record)
                .containsExactly(tuple("muster__opaque_ba7816bf8f01cfea414140de5dae2223", 0xC0, Bytes.utf8("abc")));
    }

    @Test
    void aFileOverTheLimitIsReportedWithoutItsContent() throws IOException {
        system.write("opt/a.swidtag", TAG + " ".repeat(Tags.MAX_SIZE));

        assertThat(evidence())
                .extracting(Evidence::dataModelType, Evidence::record)
                .containsExactly(tuple(0xC0, Bytes.EMPTY));
    }

    @Test
    void aLinkToADirectoryAboveAndABrokenLinkDoNoHarm() throws IOException {
        Path tag = system.write("opt/a/a.swidtag", TAG);
        Files.createSymbolicLink(tag.resolveSibling("up"), Path.of(".."));
        Files.createSymbolicLink(tag.resolveSibling("gone.swidtag"), Path.of("nothing"));

        assertThat(evidence()).extracting(Evidence::instance).containsExactly("file:///opt/a/a.swidtag");
    }

    @Test
    void everySampleGetsItsOwnIdentifierAndItsDataModel() throws IOException {
        Path samples = Outside.shared("samples").toRealPath();

        List<Evidence> evidence =
                new TagSource(samples, List.of(samples)).read().orElseThrow().evidence();

        assertThat(evidence).extracting(Evidence::softwareId).noneMatch(id -> id.startsWith("muster__"));
        assertThat(evidence.stream().collect(Collectors.groupingBy(Evidence::dataModelType, Collectors.counting())))
                .isEqualTo(Map.of(0, 22L, 1, 1L, 2, 7L));
    }

    @Test
    void linksAreFollowedInsideTheRootAndALoopIsAnError() throws IOException {
        system.write("store/editor", TAG);
        system.link("srv/tags/a.swidtag", "/store/editor");
        system.link("usr/lib/swidtag", "../../../../srv/tags");
        system.link(
                "opt/host.swidtag",
                Files.writeString(system.beside("host"), TAG).toString());
        assertThat(evidence()).extracting(Evidence::instance).containsExactly("file:///usr/lib/swidtag/a.swidtag");

        system.link("store/editor", "/srv/tags/a.swidtag");
        assertThatIOException().isThrownBy(this::evidence).withMessageEndingWith("a loop of symbolic links");
    }

    @Test
    void eachTagOfAUswidFileIsARecordAndWhatIsLeftUnreadIsOneMore() throws IOException {
        // {0: "a", 1: "A", 2: {32: "r", 33: 1}}
        Bytes a = Bytes.fromHex("a3 006161 016141 02a218206172182101");
        Bytes b = Bytes.fromHex("a3 006162 016142 02a218206172182101");
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Stream.of(Bytes.fromHex("53424f4dd6ba2eaca3e67a52aaee3baf 01 1700 30000000"), a, b, a)
                .forEach(part -> file.writeBytes(part.toArray()));

        Files.write(system.write("opt/f.uswid", ""), file.toByteArray());
        assertThat(evidence())
                .extracting(Evidence::softwareId, Evidence::instance, Evidence::record)
                .containsExactly(
                        tuple("r__a", "file:///opt/f.uswid", a),
                        tuple("r__b", "file:///opt/f.uswid", b),
                        tuple("r__a", "file:///opt/f.uswid#2", a));

        Files.write(system.write("opt/f.uswid", ""), Arrays.copyOf(file.toByteArray(), file.size() - 20));
        assertThat(evidence())
                .extracting(Evidence::dataModelType, Evidence::record)
                .containsExactly(tuple(2, a), tuple(0xC0, Bytes.EMPTY));
    }

    private List<Evidence> evidence() throws IOException {
        return new TagSource(system.root(), List.of(system.root().resolve("opt")))
                .read()
                .orElseThrow()
                .evidence();
    }
}
