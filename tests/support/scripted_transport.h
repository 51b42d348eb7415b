#pragma once

#include "core/base/clock.h"
#include "core/link/transport.h"

#include <QMap>
#include <QStringList>

#include <map>

namespace rackpanel::test {

/// The other end of a line, played by a test in hexadecimal text such as "40 81 82".
class ScriptedTransport final : public Transport
{
public:
    static constexpr Duration answerTime = 5ms;
    static constexpr const char *unpluggedReason = "The port is gone.";

    explicit ScriptedTransport(Clock &clock);

    /// Answers `frame` from now on. An empty answer is silence.
    void always(const QString &frame, const QString &answer) { m_answers[frame] = answer; }
    /// Answers the next `frame` that way, ahead of always(). Several of these queue up.
    void once(const QString &frame, const QString &answer, Duration delay = answerTime);
    void say(const QString &bytes, Duration delay = {});
    void unplug();
    void plug() { m_plugged = true; }

    /// What was written since the last call, as "00 8A 81, 00 8A 82".
    QString takeSent() { return std::exchange(sent, {}).join(", "); }

    void open() override;
    void close() override {}
    void write(const QByteArray &bytes) override;
    bool isNetwork() const override { return networked; }

    QStringList sent;
    /// The moment of every write so far.
    QList<Duration> sentAt;
    int opens = 0;
    /// Frames and answers are then plain text, and a frame is given without its carriage return.
    bool isText = false;
    bool silent = false;
    bool echoes = false;
    bool networked = false;
    /// For the answers of always(): how much longer they take, and when each comes a second time.
    Duration lag{};
    std::optional<Duration> repeatsAfter;

private:
    void deliver();

    Clock &m_clock;
    std::unique_ptr<Timer> m_timer;
    QMap<QString, QString> m_answers;
    QMap<QString, QList<std::pair<QString, Duration>>> m_nextAnswers;
    std::multimap<Duration, QByteArray> m_onTheWay;
    bool m_plugged = true;
};

} // namespace rackpanel::test
