package io.muster.fuzz;

import io.muster.agent.events.EventLogTarget;
import io.muster.agent.host.OsReleaseTarget;
import io.muster.agent.source.PackageDatabaseTarget;
import io.muster.cli.decode.DecodeTarget;
import io.muster.cli.nps.NpsTarget;
import io.muster.gateway.radius.RadiusTarget;
import io.muster.schemas.AvroTarget;
import io.muster.schemas.PartsTarget;
import io.muster.store.ingest.inventory.PackingTarget;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Every target, by the name that .ci/fuzz knows it by. */
final class Targets {
    private static final SortedMap<String, Supplier<Target>> ALL = new TreeMap<>(Map.ofEntries(
            target("pt-tls", PtTlsTarget::new),
            target("pb-tnc", PbTncTarget::new),
            target("pa-tnc", PaTncTarget::new),
            target("swima", SwimaTarget::new),
            target("soh", SohTarget::new),
            target("tags", TagTarget::new),
            target("radius", RadiusTarget::new),
            target("policy", PolicyTarget::new),
            target("globs", GlobTarget::new),
            target("versions", VersionTarget::new),
            target("osv", OsvTarget::new),
            target("avro", AvroTarget::new),
            target("parts", PartsTarget::new),
            target("packages", PackageDatabaseTarget::new),
            target("os-release", OsReleaseTarget::new),
            target("event-log", EventLogTarget::new),
            target("decode", DecodeTarget::new),
            target("nps", NpsTarget::new),
            target("packing", PackingTarget::new)));

    private Targets() {}

    static List<String> names() {
        return List.copyOf(ALL.keySet());
    }

    static Target named(String name) {
        if (!ALL.containsKey(name)) {
            throw new IllegalArgumentException("There is no target " + name + ". The targets are " + names());
        }
        return ALL.get(name).get();
    }

    private static Map.Entry<String, Supplier<Target>> target(String name, Supplier<Target> factory) {
        return Map.entry(name, factory);
    }
}
