package io.muster.agent.collector;

import io.muster.agent.broker.Outgoing;
import io.muster.agent.broker.PostureCollector;
import io.muster.agent.events.InstalledRecord;
import io.muster.agent.events.SoftwareState;
import io.muster.agent.events.SoftwareTracker;
import io.muster.agent.host.Causes;
import io.muster.agent.host.DeviceIdentity;
import io.muster.agent.host.FileWatcher;
import io.muster.agent.host.OsRelease;
import io.muster.agent.kernel.Restart;
import io.muster.agent.kernel.RunningKernel;
import io.muster.agent.source.Evidence;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.Settings;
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
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the operating system's name and version, the device ID and the running kernel, and again when they change. */
public final class OsCollector implements PostureCollector {
    private static final Pattern NUMBERS = Pattern.compile("(\\d{1,9})(?:\\.(\\d{1,9}))?(?:\\.(\\d{1,9}))?");
    // What fits a one-byte length in any script.
    private static final int MAX_VERSION_LENGTH = 85;

    private final Path root;
    private final SoftwareTracker tracker;
    private final Consumer<String> say;
    private final PaTncExchange exchange = new PaTncExchange();
    private final AtomicBoolean touched = new AtomicBoolean();
    private List<Attribute> told = List.of();
    private @Nullable SoftwareState softwareSeen;
    private Restart restart = Restart.Otherwise.UNKNOWN;
    private @Nullable FileWatcher watcher;

    /** The tracker tells which kernels are installed. Whoever watches it wakes the broker for this collector too. */
    public OsCollector(Path root, SoftwareTracker tracker, Consumer<String> say) {
        this.root = root;
        this.tracker = tracker;
        this.say = say;
    }

    @Override
    public PaType type() {
        return PaType.OPERATING_SYSTEM;
    }

    @Override
    public List<Outgoing> begin() {
        return tell(attributes(tracker::refresh));
    }

    @Override
    public List<Outgoing> receive(int validatorId, Bytes body) {
        return exchange.receive(validatorId, body, new Requests());
    }

    @Override
    public void watch(Runnable wake) throws IOException {
        watcher = new FileWatcher(root, this::watchedPaths, () -> {
            touched.set(true);
            wake.run();
        });
    }

    @Override
    public List<Outgoing> changes() {
        if (!touched.getAndSet(false) && tracker.softwareState().equals(softwareSeen)) {
            return List.of();
        }
        List<Attribute> attributes = attributes(tracker::softwareState);
        return attributes.equals(told) ? List.of() : tell(attributes);
    }

    @Override
    public List<String> summary() {
        return restart instanceof Restart.Needed needed
                ? List.of("Restart needed: " + needed.cause() + ".")
                : List.of();
    }

    @Override
    public void close() throws IOException {
        if (watcher != null) {
            watcher.close();
        }
    }

    private List<Outgoing> tell(List<Attribute> attributes) {
        told = attributes;
        return List.of(exchange.message(PbPa.ANY, attributes));
    }

    private List<Path> watchedPaths() {
        return Stream.concat(OsRelease.files(root).stream(), RunningKernel.watchedPaths(root).stream())
                .toList();
    }

    private Settings kernel(Supplier<SoftwareState> software) {
        softwareSeen = tracker.softwareState();
        RunningKernel kernel = RunningKernel.read(root, () -> evidence(software.get()));
        restart = kernel.restart();
        return kernel.toSettings();
    }

    private static Optional<List<Evidence>> evidence(SoftwareState software) {
        return software instanceof SoftwareState.Known known
                ? Optional.of(known.log().records().stream()
                        .map(InstalledRecord::evidence)
                        .toList())
                : Optional.empty();
    }

    private List<Attribute> attributes(Supplier<SoftwareState> software) {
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
        // Sent even when empty, so that the server forgets an earlier kernel.
        attributes.add(kernel(software).toAttribute());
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
            return attributes(tracker::refresh).stream()
                    .filter(attribute -> attribute.is(Settings.TYPE)
                            || requests.stream()
                                    .anyMatch(request -> request.types().contains(attribute.type())))
                    .toList();
        }
    }
}
