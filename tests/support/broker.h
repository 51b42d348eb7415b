#pragma once

#include "tests/support/http_client.h"
#include "tests/support/program.h"

#include <QMap>

namespace rackpanel::test {

/// A real broker on loopback: mosquitto, or else Aedes.
class Broker
{
public:
    enum class Guard {
        None,
        Password, ///< "hall" and "panel" may log in with "sesame"
        Tls,      ///< likewise, with broker.crt, which is made out to localhost
    };

    /// See tests/aedes/broker.js.
    struct Aedes
    {
        int retainedDelayMs = 0;
        int maxPayloadBytes = 0;
        QString delayedSuffix;
    };

    /// `rules` is an access list, and `settings` are further lines of mosquitto.conf.
    explicit Broker(Guard guard = Guard::None, const QByteArray &rules = {},
                    const QByteArray &settings = {});
    explicit Broker(Aedes aedes);

    /// Starts the broker anew, with nothing retained.
    void start();
    QByteArray address() const;
    /// Runs mosquitto_pub or mosquitto_sub as "panel".
    std::unique_ptr<Program> client(const QString &name, const QStringList &arguments) const;
    void publish(const QString &topic, const QByteArray &payload,
                 const QStringList &options = {}) const;

    Scratch files;
    quint16 port = freePort();
    std::unique_ptr<Program> program;

private:
    Guard m_guard = Guard::None;
    std::optional<Aedes> m_aedes;
};

/// mosquitto_sub on every topic.
class Listener
{
public:
    /// Returns once all retained messages have arrived.
    explicit Listener(const Broker &broker);

    /// Waits for a payload that begins with `start`, after the previous wait's match.
    bool hears(const QByteArray &topic, const QByteArray &start = {});
    /// Waits until `payload` is the topic's latest.
    bool settlesOn(const QString &topic, const QString &payload) const;
    /// The last payload of each topic that has not been cleared.
    QMap<QString, QString> last() const;
    /// Every payload received on the topic so far.
    QStringList all(const QString &topic) const;
    /// Returns once everything that the broker has received so far has arrived here.
    void catchUp();

private:
    QList<std::pair<QString, QString>> messages() const;

    const Broker &m_broker;
    std::unique_ptr<Program> m_program;
};

} // namespace rackpanel::test
