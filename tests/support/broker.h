#pragma once

#include "tests/support/http_client.h"
#include "tests/support/program.h"

#include <QMap>

namespace rackpanel::test {

/// A real mosquitto on loopback.
class Broker
{
public:
    enum class Guard {
        None,
        Password, ///< "hall" and "panel" may log in with "sesame"
        Tls,      ///< likewise, with broker.crt, which is made out to localhost
    };

    /// `rules` is an access list.
    explicit Broker(Guard guard = Guard::None, const QByteArray &rules = {});

    /// Again, with nothing retained.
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
    Guard m_guard;
};

/// mosquitto_sub on every topic.
class Listener
{
public:
    /// Returns once it has all that is retained.
    explicit Listener(const Broker &broker);

    /// Waits for a message that starts so, after whatever an earlier wait found.
    bool hears(const QByteArray &topic, const QByteArray &start = {});
    /// Waits until that is the topic's last payload.
    bool settlesOn(const QString &topic, const QString &payload) const;
    /// The last payload of each topic that has not been cleared.
    QMap<QString, QString> last() const;
    /// Each payload so far.
    QStringList all(const QString &topic) const;
    /// Returns once all that the broker has had so far is here.
    void catchUp();

private:
    QList<std::pair<QString, QString>> messages() const;

    const Broker &m_broker;
    std::unique_ptr<Program> m_program;
};

} // namespace rackpanel::test
