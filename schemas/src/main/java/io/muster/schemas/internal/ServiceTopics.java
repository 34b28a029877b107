package io.muster.schemas.internal;

import io.muster.schemas.Topic;

/** The topics between Muster's own services. */
public final class ServiceTopics {
    public static final Topic<WshRequest> WSH_REQUESTS = Topic.of("muster.wsh.requests", WshRequest.class);
    public static final Topic<SwimaRequest> SWIMA_REQUESTS = Topic.of("muster.swima.requests", SwimaRequest.class);
    public static final Topic<Reply> REPLIES = Topic.of("muster.replies", Reply.class);
    public static final Topic<Prompt> PROMPTS = Topic.of("muster.prompts", Prompt.class);
    public static final Topic<Presence> PRESENCE = Topic.of("muster.presence", Presence.class);
    public static final Topic<PolicyVersion> POLICY = Topic.of("muster.policy", PolicyVersion.class);
    public static final Topic<Advisory> ADVISORIES = Topic.of("muster.advisories", Advisory.class);
    public static final Topic<Credential> CREDENTIALS = Topic.of("muster.credentials", Credential.class);
    public static final Topic<EndpointProfile> ENDPOINTS = Topic.of("muster.endpoints", EndpointProfile.class);
    public static final Topic<ApiToken> TOKENS = Topic.of("muster.tokens", ApiToken.class);

    /** The one key of {@link #POLICY}. */
    public static final String CURRENT_POLICY = "current";

    private ServiceTopics() {}
}
