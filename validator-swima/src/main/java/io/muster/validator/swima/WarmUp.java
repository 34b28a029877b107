package io.muster.validator.swima;

import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;

/** Loads and compiles the XML parser before the service is ready, so that no endpoint's deadline pays for that. */
final class WarmUp {
    private static final int TAGS = 300;

    private WarmUp() {}

    static void run() {
        byte[] tag = new PackageTag("deb", "muster", "1.0", "all", "muster", "1.0", "debian", "12").toXml();
        for (int i = 0; i < TAGS; i++) {
            if (!(Tags.read(tag) instanceof Tag)) {
                throw new IllegalStateException("This Java cannot read SWID tags: " + Tags.read(tag));
            }
        }
    }
}
