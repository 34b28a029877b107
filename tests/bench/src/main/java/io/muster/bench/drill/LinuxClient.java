package io.muster.bench.drill;

import io.muster.bench.load.Catalog;
import io.muster.bench.load.Endpoint;
import io.muster.bench.site.Site;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.session.ClientEvent;
import io.muster.protocol.tag.PackageTag;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** A machine that stays connected and pushes one change at a time. Now and then it has a forbidden package. */
final class LinuxClient extends Client {
    static final String FORBIDDEN = "telnetd";

    /** An event that subscribers must get, and when its cause was. */
    record Change(String type, String softwareId, long at) {}

    final Endpoint endpoint;
    final List<Change> changes = new ArrayList<>();

    private final Site site;
    private final List<PackageTag> added = new ArrayList<>();

    LinuxClient(Site site, int number, Catalog catalog) throws IOException, InterruptedException {
        super(number);
        this.site = site;
        endpoint = new Endpoint(site, "drill-linux-" + number, catalog.machine(number));
        changes.add(new Change("muster.inventory.baseline", "", System.nanoTime()));
    }

    static String key(String endpoint, String lastEid) {
        return endpoint + "@" + lastEid;
    }

    /** No identifier is installed twice, so each event can be told from every other. */
    @Override
    void change() {
        if (random.nextInt(4) < added.size()) {
            PackageTag tag = added.remove(random.nextInt(added.size()));
            endpoint.machine().remove(List.of(tag.name()));
            changes.add(new Change("muster.software.deleted", tag.softwareId(), System.nanoTime()));
        } else {
            String name = random.nextInt(4) == 0 ? FORBIDDEN : "tool";
            PackageTag tag = Catalog.tag(name + changes.size(), "1.0-1");
            added.add(tag);
            endpoint.machine().install(List.of(tag));
            changes.add(new Change("muster.software.created", tag.softwareId(), System.nanoTime()));
        }
    }

    @Override
    boolean attempt(List<Answer> record) throws IOException, ExecutionException, InterruptedException {
        if (!endpoint.isConnected()) {
            endpoint.connect(
                    site.doors().get(random.nextInt(site.doors().size())).ptTls());
        }
        ClientEvent.Result told = endpoint.assess().get();
        boolean admitted = told.result() == AssessmentResult.COMPLIANT
                || told.recommendation().equals(Optional.of(AccessRecommendation.ALLOWED));
        if (!admitted && told.result() != AssessmentResult.NONCOMPLIANT_MAJOR) {
            return false;
        }
        boolean healthy = added.stream().noneMatch(tag -> tag.name().startsWith(FORBIDDEN));
        record.add(
                new Answer(key(endpoint.name(), Long.toString(endpoint.machine().lastEid())), healthy, admitted));
        return true;
    }
}
