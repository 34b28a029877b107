package io.muster.protocol.tag;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PackageTagTest {
    private static final PackageTag BSDUTILS =
            new PackageTag("deb", "bsdutils", "1:2.38.1-5+b1", "amd64", "util-linux", "2.38.1-5", "debian", "12");

    @Test
    void writesATagOf2015UnderMustersOwnRegId() {
        assertThat(new String(BSDUTILS.toXml(), UTF_8)).isEqualTo("""
                <SoftwareIdentity xmlns="http://standards.iso.org/iso/19770/-2/2015/schema.xsd" name="bsdutils" \
                tagId="deb_bsdutils_1:2.38.1-5+b1_amd64" version="1:2.38.1-5+b1" versionScheme="deb">\
                <Entity name="Muster" regid="muster" role="tagCreator"/>\
                <Link rel="see-also" href="pkg:deb/debian/bsdutils@1:2.38.1-5%2Bb1?arch=amd64&amp;distro=debian-12"/>\
                <Meta arch="amd64" sourceName="util-linux" sourceVersion="2.38.1-5"/></SoftwareIdentity>""");
    }

    @Test
    void aReaderGetsEveryFieldBack() {
        assertThat(Tags.read(BSDUTILS.toXml()))
                .isEqualTo(new Tag(
                        TagFormat.SWID_2015,
                        TagKind.PRIMARY,
                        "muster",
                        "deb_bsdutils_1:2.38.1-5+b1_amd64",
                        "bsdutils",
                        "1:2.38.1-5+b1",
                        "deb",
                        "amd64",
                        "pkg:deb/debian/bsdutils@1:2.38.1-5%2Bb1?arch=amd64&distro=debian-12",
                        "util-linux",
                        "2.38.1-5"));
    }

    @Test
    void anRpmEpochIsAQualifierOfThePackageUrl() {
        assertThat(new PackageTag("rpm", "vim", "2:9.0-1.el9", "x86_64", "", "", "almalinux", "9.4").packageUrl())
                .isEqualTo("pkg:rpm/almalinux/vim@9.0-1.el9?arch=x86_64&distro=almalinux-9.4&epoch=2");
    }

    @Test
    void markupAndControlCharactersInANameStayText() {
        PackageTag odd = new PackageTag("apk", "a\"/><b&\0", "1", "", "", "", "", "");

        Tag tag = (Tag) Tags.read(odd.toXml());

        assertThat(tag.name()).isEqualTo("a\"/><b&" + Character.toString(0xFFFD));
        assertThat(tag.softwareId()).isEqualTo(odd.softwareId());
        assertThat(tag.packageUrl()).isEqualTo("pkg:apk/a%22%2F%3E%3Cb%26%00@1");
    }

    @Test
    void moduleAndVendorAreQualifiersInTheOrderOfTheirNames() {
        assertThat(new PackageTag("rpm", "npm", "1:8-1", "noarch", "", "", "rhel", "9", "nodejs:18", "A & B, Inc.")
                        .packageUrl())
                .isEqualTo("pkg:rpm/rhel/npm@8-1?arch=noarch&distro=rhel-9&epoch=1&rpmmod=nodejs:18"
                        + "&vendor=A%20%26%20B%2C%20Inc.");
    }
}
