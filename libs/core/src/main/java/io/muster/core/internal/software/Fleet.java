package io.muster.core.internal.software;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a policy is compared with, to find the parts of it that match nothing.
 *
 * @param endpoints those that are only enrolled too
 * @param software of what is installed, at least all that {@link PolicyWarnings#concerns} accepts
 */
public record Fleet(List<Member> endpoints, List<Installed> software) {
    /** One endpoint. Its platform is null until it has reported an inventory. */
    public record Member(
            String id, Map<String, String> labels, @Nullable Platform platform) {}

    /** A piece of software, and the positions in {@code endpoints} of those that have it. */
    public record Installed(Software software, BitSet holders) {}
}
