package io.muster.agent.health;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The antivirus and antispyware classes, for both of which ClamAV stands. */
final class ClamAv {
    static final String DATABASE_DIRECTORY = "var/lib/clamav";

    private static final List<String> CONFIGURATIONS =
            List.of("etc/clamav/clamd.conf", "etc/clamd.d/scan.conf", "etc/clamd.conf");
    private static final int HEADER_LENGTH = 512;
    /** The ninth field of a database's header is the time of its build. */
    private static final Pattern HEADER = Pattern.compile("ClamAV-VDB(?::[^:]*){7}:(\\d{1,12})");
    /** Signatures from further in the future prove only that a clock is wrong. */
    private static final Duration CLOCK_SKEW = Duration.ofDays(1);

    private ClamAv() {}

    /** Enabled means that its daemon runs. The age of the signatures is that of their build, not of their file. */
    static Protection examine(Machine machine, Duration maxAge, Instant now) throws IOException {
        if (!machine.has("clamd") && !machine.has("clamscan")) {
            return new Protection.Unavailable(Codes.NOT_INSTALLED);
        }
        int status = machine.runs("clamd") ? Product.ENABLED : 0;
        for (Path database : machine.list(databaseDirectory(machine), "daily.{cvd,cld}")) {
            if (built(machine, database)
                    .filter(time -> time.isAfter(now.minus(maxAge)) && time.isBefore(now.plus(CLOCK_SKEW)))
                    .isPresent()) {
                status |= Product.UP_TO_DATE;
            }
        }
        return Protection.Products.of(new Product("ClamAV", status));
    }

    private static Path databaseDirectory(Machine machine) throws IOException {
        for (String configuration : CONFIGURATIONS) {
            Optional<String> directory = machine.setting(configuration, "DatabaseDirectory");
            if (directory.isPresent()) {
                return machine.path(directory.get());
            }
        }
        return machine.path(DATABASE_DIRECTORY);
    }

    private static Optional<Instant> built(Machine machine, Path database) throws IOException {
        Path file = machine.resolve(database)
                .filter(Files::isRegularFile)
                .orElseThrow(() -> new IOException(database + " is not a file"));
        try (InputStream in = Files.newInputStream(file)) {
            Matcher header = HEADER.matcher(new String(in.readNBytes(HEADER_LENGTH), ISO_8859_1));
            return header.lookingAt()
                    ? Optional.of(Instant.ofEpochSecond(Long.parseLong(header.group(1))))
                    : Optional.empty();
        }
    }
}
