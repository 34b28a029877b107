package io.muster.gateway.broker;

import java.util.List;

/** The one list of the validators that assess a PT-TLS connection. */
final class ValidatorSessions {
    private ValidatorSessions() {}

    /** The sessions of a new connection. Of equally bad decisions, the endpoint hears the earlier one's reason first. */
    static List<ValidatorSession> open(Outbox outbox) {
        return List.of(new SoftwareSession(outbox), new HealthSession());
    }
}
