/** The Kafka Streams topology: reports and verdicts in, each subscriber's events out. */
@NullMarked
package io.muster.subscription.stream;

import org.jspecify.annotations.NullMarked;
