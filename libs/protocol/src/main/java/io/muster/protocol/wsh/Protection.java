package io.muster.protocol.wsh;

import java.util.List;
import java.util.stream.Collectors;

/** What a client reports of its firewall, antivirus or antispyware. */
public sealed interface Protection {
    /** The report in words. */
    String describe(HealthClass healthClass);

    record Products(List<Product> products) implements Protection {
        public Products {
            products = List.copyOf(products);
            if (products.isEmpty()) {
                throw new IllegalArgumentException("A class without products is reported as not installed");
            }
        }

        public static Products of(Product... products) {
            return new Products(List.of(products));
        }

        @Override
        public String describe(HealthClass healthClass) {
            return products.stream()
                    .map(product -> product.name() + ": " + product.state(healthClass))
                    .collect(Collectors.joining("; "));
        }
    }

    /** An error code in place of the products. */
    record Unavailable(int code) implements Protection {
        @Override
        public String describe(HealthClass healthClass) {
            return Codes.meaning(code);
        }
    }
}
