/** Kills each kind of process under load, and holds the outcome against the clients' own records. */
@NullMarked
package io.muster.bench.drill;

import org.jspecify.annotations.NullMarked;
