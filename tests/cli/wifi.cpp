#include "tests/cli/wifi.h"

namespace rackpanel::test {

Wifi::Wifi(quint16 target)
{
    listen(QHostAddress::LocalHost);
    connect(this, &QTcpServer::newConnection, [this, target] {
        while (QTcpSocket *phone = nextPendingConnection()) {
            auto *server = new QTcpSocket(this);
            server->connectToHost(QHostAddress::LocalHost, target);
            carry(phone, server);
        }
    });
}

void Wifi::setHabit(Habit habit)
{
    m_habit = habit;
    for (const auto &[to, bytes] : std::exchange(m_held, {})) {
        if (to->state() != QAbstractSocket::UnconnectedState)
            to->write(bytes);
    }
}

void Wifi::carry(QTcpSocket *phone, QTcpSocket *server)
{
    const auto isCommand = std::make_shared<bool>(false);
    const auto pass = [this](QTcpSocket *to, const QByteArray &bytes, bool isHeld) {
        if (isHeld || m_habit == Habit::HoldsAll)
            m_held.emplaceBack(to, bytes);
        else if (to->state() != QAbstractSocket::UnconnectedState)
            to->write(bytes);
    };
    connect(phone, &QIODevice::readyRead, server, [=, this] {
        const QByteArray bytes = phone->readAll();
        *isCommand |= bytes.startsWith("POST");
        commands += bytes.startsWith("POST") ? 1 : 0;
        pass(server, bytes, *isCommand && m_habit == Habit::HoldsCommands);
    });
    connect(server, &QIODevice::readyRead, phone, [=, this] {
        const bool isAnswer = std::exchange(*isCommand, false);
        answers += isAnswer ? 1 : 0;
        if (isAnswer && m_habit == Habit::LosesAnAnswer) {
            m_habit = Habit::None;
            phone->abort();
        }
        pass(phone, server->readAll(), false);
    });
    connect(server, &QAbstractSocket::errorOccurred, phone, &QAbstractSocket::disconnectFromHost);
}

} // namespace rackpanel::test
