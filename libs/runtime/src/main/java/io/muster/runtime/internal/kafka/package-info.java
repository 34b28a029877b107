/** Publishing to topics and reading them, with the same delivery promises in every service. */
@NullMarked
package io.muster.runtime.internal.kafka;

import org.jspecify.annotations.NullMarked;
