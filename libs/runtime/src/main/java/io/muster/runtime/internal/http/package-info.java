/** Bearer tokens, roles and RFC 9457 problems, the same on every service's routes. */
@NullMarked
package io.muster.runtime.internal.http;

import org.jspecify.annotations.NullMarked;
