package io.muster.cli.api;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The Muster that commands talk to.
 *
 * @param url without a trailing slash
 * @param ca the certificates to trust for HTTPS in place of the system's
 * @param data its data directory, when it runs on this machine
 */
public record Instance(
        String url,
        String token,
        @Nullable Path ca,
        @Nullable Path data) {
    @Override
    public String toString() {
        return url;
    }
}
