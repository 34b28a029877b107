package io.muster.agent.host;

import static io.muster.fuzz.Checks.same;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.fuzz.Target;
import io.muster.protocol.internal.SavedText;
import java.util.List;

/** An os-release file in any encoding. Reading never throws, and the kind of line end makes no difference. */
public final class OsReleaseTarget implements Target {
    private static final String FILE = "# A comment\nNAME=\"Debian \\\"GNU\\\"/Linux\"\nID=debian\nVERSION_ID='12'\n";

    @Override
    public List<byte[]> seeds() {
        return List.of(FILE.getBytes(UTF_8), FILE.getBytes(UTF_16));
    }

    @Override
    public boolean accepts(byte[] input) {
        String text = SavedText.decode(input);
        OsRelease release = OsRelease.parse(text);
        same(release, OsRelease.parse(text.replace("\n", "\r\n")));
        return !release.id().isEmpty();
    }
}
