package io.muster.gateway.pttls;

import io.muster.testing.Pem;
import io.muster.testing.Programs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;

/** An authority and what it issues, made with openssl as an operator would. */
record Certificates(Path directory, String name) {
    static final List<String> P256 = List.of("-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256");

    record Issued(Path certificate, Path key) {}

    static Certificates create(Path directory, String name) {
        Certificates authority = new Certificates(directory, name);
        authority.request(name, "/CN=" + name, P256);
        return authority;
    }

    Path ca() {
        return directory.resolve(name + ".pem");
    }

    Issued server(String file, List<String> keyOptions) {
        List<String> options = new ArrayList<>(keyOptions);
        options.addAll(List.of("-addext", "subjectAltName=IP:127.0.0.1"));
        return issue(file, "/CN=" + file, options);
    }

    /** A client that trusts the server's authority and shows a certificate from this one. */
    SSLContext client(String subject, Certificates ofServer) {
        Issued issued = issue("client", subject, P256);
        return Pem.trusting(ofServer.ca(), issued.certificate(), issued.key());
    }

    private Issued issue(String file, String subject, List<String> options) {
        List<Object> all = new ArrayList<>(options);
        all.addAll(List.of("-CA", ca(), "-CAkey", directory.resolve(name + ".key")));
        all.addAll(List.of("-addext", "basicConstraints=CA:FALSE"));
        return request(file, subject, all);
    }

    private Issued request(String file, String subject, List<?> options) {
        Issued issued = new Issued(directory.resolve(file + ".pem"), directory.resolve(file + ".key"));
        List<Object> command = new ArrayList<>(List.of("req", "-x509", "-nodes", "-days", "2", "-subj", subject));
        command.addAll(List.of("-out", issued.certificate(), "-keyout", issued.key()));
        command.addAll(options);
        Programs.run("openssl", command.toArray());
        return issued;
    }
}
