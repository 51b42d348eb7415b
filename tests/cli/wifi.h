#pragma once

#include <QTcpServer>
#include <QTcpSocket>

namespace rackpanel::test {

/// The network between a phone and a port on loopback, with its bad habits.
class Wifi : public QTcpServer
{
public:
    enum class Habit {
        None,
        HoldsCommands,
        /// Cuts the connection in place of one answer, so that the browser sends the command again.
        LosesAnAnswer,
        HoldsAll,
    };

    explicit Wifi(quint16 target);

    /// Delivers what was held, even if its sender has given up.
    void setHabit(Habit habit);

    /// Commands that the phone has sent, and that the server has answered.
    int commands = 0;
    int answers = 0;

private:
    void carry(QTcpSocket *phone, QTcpSocket *server);

    Habit m_habit = Habit::None;
    QList<std::pair<QTcpSocket *, QByteArray>> m_held;
};

} // namespace rackpanel::test
