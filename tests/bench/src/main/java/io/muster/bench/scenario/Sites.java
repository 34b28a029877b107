package io.muster.bench.scenario;

import io.muster.bench.site.Cluster;
import io.muster.bench.site.Kind;
import io.muster.bench.site.OneProcess;
import io.muster.bench.site.Site;
import java.util.List;

/** The layouts that the scenarios run on. */
final class Sites {
    private Sites() {}

    /** All five services, with a broker and a database. */
    static Site whole(Plan plan, String name) throws Exception {
        return plan.apart() ? apart(plan, name, Kind.values()) : new OneProcess(plan.workspace(), name);
    }

    /** These services and a broker, each in a process of its own. */
    static Site apart(Plan plan, String name, Kind... kinds) throws Exception {
        Cluster cluster = new Cluster(plan.workspace(), name, 1);
        try {
            cluster.start(List.of(kinds));
            return cluster;
        } catch (Exception e) {
            cluster.close();
            throw e;
        }
    }
}
