/** The Posture Broker Client: the connection to the server, shared by the posture collectors. */
@NullMarked
package io.muster.agent.broker;

import org.jspecify.annotations.NullMarked;
