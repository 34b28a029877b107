package io.muster.fuzz;

import static io.muster.fuzz.Checks.same;
import static io.muster.fuzz.Checks.texts;

import io.muster.core.internal.advisory.OsvReader;
import io.muster.core.internal.advisory.OsvRecord;
import io.muster.protocol.Bytes;
import io.muster.schemas.Codec;
import io.muster.schemas.internal.Advisory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A file of OSV records. Reading never throws, and each advisory comes through its topic unchanged. */
final class OsvTarget implements Target {
    private static final Codec<Advisory> CODEC = Codec.of(Advisory.class);
    private static final String DEBIAN = """
            {"id": "DEBIAN-CVE-2024-1", "modified": "2024-07-01T09:19:34Z", "published": "2024-06-01T00:00:00.5Z",
             "details": "Made up.", "aliases": ["GHSA-1"], "upstream": ["CVE-2024-1"],
             "severity": [{"type": "CVSS_V3", "score": "CVSS:3.1/AV:N/AC:H/PR:N/UI:N/S:U/C:H/I:H/A:H"}],
             "affected": [{"package": {"ecosystem": "Debian:12", "name": "ssh"}, "versions": ["1:9-1", "2:1"],
               "ecosystem_specific": {"urgency": "high"}, "ranges": [{"type": "ECOSYSTEM", "events": [
                 {"introduced": "0"}, {"fixed": "1:9-2"}, {"introduced": "3:0"}, {"limit": "4:0"}]}]}]}""";
    private static final String OTHERS = """
            {"id": "ALSA-2024:1", "modified": "2024-07-01T09:19:34Z", "summary": "Important: ssh", "related": ["CVE-1-2"],
             "affected": [{"package": {"ecosystem": "AlmaLinux:9", "name": "ssh"},
               "ranges": [{"type": "ECOSYSTEM", "events": [{"introduced": "1"}, {"last_affected": "8-1.el9"}]}]},
              {"package": {"ecosystem": "Ubuntu:22.04:LTS", "name": "ssh"}, "versions": ["1"],
               "severity": [{"type": "Ubuntu", "score": "low"}]},
              {"package": {"ecosystem": "Alpine:v3.20", "name": "ssh"}, "versions": ["1-r0"]}]}""";
    private static final String WITHDRAWN = """
            {"id": "A-1", "modified": "2024-07-01T09:19:34Z", "withdrawn": "2024-07-01T09:19:34Z"}""";

    @Override
    public List<byte[]> seeds() {
        return texts(DEBIAN, "[" + OTHERS + "," + WITHDRAWN + "]", "{\"vulns\": [" + WITHDRAWN + "]}");
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        List<OsvRecord> records = new ArrayList<>();
        List<String> refusals = new ArrayList<>();
        new OsvReader(release -> true).read(new ByteArrayInputStream(input), new OsvReader.Listener() {
            @Override
            public void found(OsvRecord record) {
                records.add(record);
            }

            @Override
            public void refused(String reason) {
                refusals.add(reason);
            }
        });
        for (OsvRecord record : records) {
            if (record.advisory() != null) {
                byte[] stored = CODEC.encode(record.advisory());
                same(Bytes.wrap(stored), Bytes.wrap(CODEC.encode(CODEC.decode(stored))));
            }
        }
        return refusals.isEmpty() && !records.isEmpty();
    }
}
