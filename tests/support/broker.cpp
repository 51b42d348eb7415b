#include "tests/support/broker.h"

#include <QUuid>

namespace rackpanel::test {

Broker::Broker(Guard guard, const QByteArray &rules, const QByteArray &settings) : m_guard(guard)
{
    // Started by root, it would become a user who cannot read these files.
    QByteArray config = "user root\nlistener " + QByteArray::number(port) + " 127.0.0.1\n";
    if (guard == Guard::None) {
        config += "allow_anonymous true\n";
    } else {
        QFile::setPermissions(files.write("passwords", "hall:sesame\npanel:sesame\n"),
                              QFile::ReadOwner | QFile::WriteOwner);
        Program({"-U", "passwords"}, files.path(), "mosquitto_passwd").finish();
        config += "password_file " + files.path("passwords").toUtf8() + '\n';
    }
    if (guard == Guard::Tls) {
        makeCertificate(files, "broker", "localhost");
        config += "certfile broker.crt\nkeyfile broker.key\n";
    }
    if (!rules.isEmpty())
        config += "acl_file " + files.write("rules", rules).toUtf8() + '\n';
    files.write("mosquitto.conf", config + settings);
    start();
}

Broker::Broker(Aedes aedes) : m_aedes(aedes)
{
    start();
}

void Broker::start()
{
    if (m_aedes)
        program = std::make_unique<Program>(QStringList{"broker.js", QString::number(port),
                                                        QString::number(m_aedes->retainedDelayMs),
                                                        QString::number(m_aedes->maxPayloadBytes),
                                                        m_aedes->delayedSuffix},
                                            AEDES_DIR, "node");
    else
        program = std::make_unique<Program>(QStringList{"-c", "mosquitto.conf"}, files.path(),
                                            "/usr/sbin/mosquitto");
    QVERIFY(program->warns(" running"));
}

QByteArray Broker::address() const
{
    return (m_guard == Guard::Tls ? "mqtts://localhost:" : "mqtt://127.0.0.1:")
           + QByteArray::number(port);
}

std::unique_ptr<Program> Broker::client(const QString &name, const QStringList &arguments) const
{
    QStringList all{"-h", "127.0.0.1", "-p", QString::number(port)};
    if (m_guard != Guard::None)
        all << "-u"
            << "panel"
            << "-P"
            << "sesame";
    if (m_guard == Guard::Tls)
        all.replaceInStrings("127.0.0.1", "localhost") << "--cafile"
                                                       << "broker.crt";
    return std::make_unique<Program>(all + arguments, files.path(), name);
}

void Broker::publish(const QString &topic, const QByteArray &payload,
                     const QStringList &options) const
{
    const QStringList arguments{"-q", "1", "-t", topic, payload.isEmpty() ? "-n" : "-s"};
    QCOMPARE(client("mosquitto_pub", arguments + options)->finish(payload).text(), "");
}

Listener::Listener(const Broker &broker)
    : m_broker(broker), m_program(broker.client("mosquitto_sub", {"-t", "#", "-F", R"(%t\t%p)"}))
{
    catchUp();
}

void Listener::catchUp()
{
    const QByteArray mark = QUuid::createUuid().toByteArray();
    // Retained, in case the subscription is not there yet. Retained messages come in no order, so
    // it takes a second mark to know that all have.
    for (const QByteArray &each : {mark + '1', mark + '2'}) {
        m_broker.publish("mark", each, {"-r"});
        QVERIFY(waitUntil([&] { return m_program->out().contains(each); }));
    }
}

bool Listener::hears(const QByteArray &topic, const QByteArray &start)
{
    return m_program->prints(topic + '\t' + start);
}

bool Listener::settlesOn(const QString &topic, const QString &payload) const
{
    if (waitUntil([&] { return last().value(topic) == payload; }))
        return true;
    qWarning("%s has had: %s", qPrintable(topic), qPrintable(all(topic).join(", ")));
    return false;
}

QList<std::pair<QString, QString>> Listener::messages() const
{
    QList<std::pair<QString, QString>> list;
    for (const QString &line : m_program->out().section('\n', 0, -2).split('\n')) {
        if (line.contains('\t') && !line.startsWith("mark\t"))
            list.emplaceBack(line.section('\t', 0, 0), line.section('\t', 1));
    }
    return list;
}

QMap<QString, QString> Listener::last() const
{
    QMap<QString, QString> map;
    for (const auto &[topic, payload] : messages()) {
        if (payload.isEmpty())
            map.remove(topic);
        else
            map[topic] = payload;
    }
    return map;
}

QStringList Listener::all(const QString &topic) const
{
    QStringList payloads;
    for (const auto &[each, payload] : messages()) {
        if (each == topic)
            payloads << payload;
    }
    return payloads;
}

} // namespace rackpanel::test
