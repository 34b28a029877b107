package io.muster.agent.collector;

import io.muster.agent.broker.Outgoing;
import io.muster.agent.broker.PostureCollector;
import io.muster.agent.host.Causes;
import io.muster.agent.host.DeviceIdentity;
import io.muster.agent.host.FileWatcher;
import io.muster.agent.host.OsRelease;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the operating system's name and version, and the device ID, and tells again after an upgrade. */
public final class OsCollector implements PostureCollector {
    private static final Pattern NUMBERS = Pattern.compile("(\\d{1,9})(?:\\.(\\d{1,9}))?(?:\\.(\\d{1,9}))?");
    // What fits a one-byte length in any script.
    private static final int MAX_VERSION_LENGTH = 85;

    private final Path root;
    private final Consumer<String> say;
    private final PaTncExchange exchange = new PaTncExchange();
    private final AtomicBoolean touched = new AtomicBoolean();
    private List<Attribute> told = List.of();
    private @Nullable FileWatcher watcher;

    public OsCollector(Path root, Consumer<String> say) {
        this.root = root;
        this.say = say;
    }

    @Override
    public PaType type() {
        return PaType.OPERATING_SYSTEM;
    }

    @Override
    public List<Outgoing> begin() {
        told = attributes();
        return List.of(exchange.message(PbPa.ANY, told));
    }

    @Override
    public List<Outgoing> receive(int validatorId, Bytes body) {
        return exchange.receive(validatorId, body, new Requests());
    }

    @Override
    public void watch(Runnable wake) throws IOException {
        watcher = new FileWatcher(root, () -> OsRelease.files(root), () -> {
            touched.set(true);
            wake.run();
        });
    }

    @Override
    public List<Outgoing> changes() {
        return touched.getAndSet(false) && !attributes().equals(told) ? begin() : List.of();
    }

    @Override
    public void close() throws IOException {
        if (watcher != null) {
            watcher.close();
        }
    }

    private List<Attribute> attributes() {
        List<Attribute> attributes = new ArrayList<>();
        try {
            OsRelease os = OsRelease.read(root);
            String version = os.versionId().substring(0, Math.min(os.versionId().length(), MAX_VERSION_LENGTH));
            attributes.add(new ProductInformation(0, 0, os.name()).toAttribute());
            attributes.add(new StringVersion(version, "", "").toAttribute());
            Matcher numbers = NUMBERS.matcher(version);
            if (numbers.lookingAt()) {
                attributes.add(new NumericVersion(number(numbers, 1), number(numbers, 2), number(numbers, 3), 0, 0)
                        .toAttribute());
            }
            DeviceIdentity.read(root).ifPresent(id -> attributes.add(new DeviceId(id).toAttribute()));
        } catch (IOException e) {
            say.accept("The system cannot be identified: " + Causes.of(e));
        }
        return attributes;
    }

    private static long number(Matcher numbers, int group) {
        return numbers.group(group) == null ? 0 : Long.parseLong(numbers.group(group));
    }

    private final class Requests implements PaTncExchange.Handler<AttributeRequest> {
        @Override
        public boolean knows(AttributeType type) {
            return type.equals(AttributeRequest.TYPE);
        }

        @Override
        public Optional<AttributeRequest> request(Attribute attribute) {
            return Optional.of(AttributeRequest.decode(attribute.value()));
        }

        @Override
        public List<Attribute> answer(int validatorId, List<AttributeRequest> requests) {
            return attributes().stream()
                    .filter(attribute -> requests.stream()
                            .anyMatch(request -> request.types().contains(attribute.type())))
                    .toList();
        }
    }
}
