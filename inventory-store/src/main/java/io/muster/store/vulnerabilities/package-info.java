/** Answers which advisories apply to which endpoints. */
@NullMarked
package io.muster.store.vulnerabilities;

import org.jspecify.annotations.NullMarked;
