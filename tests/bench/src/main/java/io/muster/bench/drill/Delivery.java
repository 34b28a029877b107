package io.muster.bench.drill;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One subscriber's events, held against the changes that it should have got.
 *
 * @param waits from each change to its event
 */
record Delivery(int expected, int missing, int repeated, int unexpected, int outOfOrder, List<Client.Wait> waits) {
    private record Key(String endpoint, String type, String softwareId) {}

    /** Takes each endpoint's changes in order. Of the events for verdicts, it checks only that none comes twice. */
    static Delivery of(Map<String, List<LinuxClient.Change>> changes, List<Subscriber.Event> events) {
        Map<Key, Long> due = new HashMap<>();
        changes.forEach((endpoint, own) ->
                own.forEach(change -> due.put(new Key(endpoint, change.type(), change.softwareId()), change.at())));
        Set<String> ids = new HashSet<>();
        Set<Key> seen = new HashSet<>();
        Map<String, Long> latest = new HashMap<>();
        List<Client.Wait> waits = new ArrayList<>();
        int repeated = 0;
        int unexpected = 0;
        int outOfOrder = 0;
        for (Subscriber.Event event : events) {
            Key key = new Key(event.endpoint(), event.type(), event.softwareId());
            boolean verdict = event.type().equals("muster.verdict.changed");
            Long changedAt = due.get(key);
            if (!ids.add(event.id()) || (!verdict && !seen.add(key))) {
                repeated++;
            } else if (changedAt != null) {
                waits.add(new Client.Wait(changedAt, event.at()));
                Long before = latest.put(event.endpoint(), changedAt);
                outOfOrder += before != null && before > changedAt ? 1 : 0;
            } else if (!verdict) {
                unexpected++;
            }
        }
        return new Delivery(due.size(), due.size() - waits.size(), repeated, unexpected, outOfOrder, waits);
    }
}
