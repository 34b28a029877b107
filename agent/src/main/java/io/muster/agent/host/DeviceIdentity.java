package io.muster.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A stable name for the machine, by which a server tells clones that share one credential apart. */
public final class DeviceIdentity {
    private DeviceIdentity() {}

    /** Derived from the machine ID, which machine-id(5) says must not itself go on the network. */
    public static Optional<String> read(Path root) throws IOException {
        for (String name : List.of("etc/machine-id", "var/lib/dbus/machine-id")) {
            Optional<Path> file = Links.resolve(root, root.resolve(name)).filter(Files::isRegularFile);
            String machineId = file.isPresent() ? TextFile.read(file.get()).strip() : "";
            if (!machineId.isEmpty() && !machineId.equals("uninitialized")) {
                return Optional.of(Digest.of(("muster-agent device " + machineId).getBytes(UTF_8)));
            }
        }
        return Optional.empty();
    }
}
