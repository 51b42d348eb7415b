#include "tests/support/scripted_transport.h"

#include "core/base/text.h"

namespace rackpanel::test {

ScriptedTransport::ScriptedTransport(Clock &clock)
    : m_clock(clock), m_timer(clock.createTimer([this] { deliver(); }))
{
}

void ScriptedTransport::once(const QString &frame, const QString &answer, Duration delay)
{
    m_nextAnswers[frame].append({answer, delay});
}

void ScriptedTransport::say(const QString &bytes, Duration delay)
{
    if (bytes.isEmpty())
        return;
    m_onTheWay.emplace(m_clock.now() + delay,
                       isText ? bytes.toLatin1() : QByteArray::fromHex(bytes.toLatin1()));
    m_timer->start(m_onTheWay.begin()->first - m_clock.now());
}

void ScriptedTransport::unplug()
{
    m_plugged = false;
    m_onTheWay.clear();
    m_timer->stop();
    emit lost(unpluggedReason);
}

void ScriptedTransport::open()
{
    ++opens;
    if (m_plugged)
        emit opened();
    else
        emit lost(unpluggedReason);
}

void ScriptedTransport::write(const QByteArray &bytes)
{
    const QString frame =
        isText ? QString::fromLatin1(bytes.endsWith('\r') ? bytes.chopped(1) : bytes + " (unended)")
               : hex(bytes);
    sent << frame;
    sentAt << m_clock.now();
    if (echoes)
        say(isText ? frame + '\r' : frame, 1ms);
    if (auto &next = m_nextAnswers[frame]; !next.isEmpty()) {
        const auto [answer, delay] = next.takeFirst();
        say(answer, delay);
    } else if (!silent) {
        say(m_answers.value(frame), answerTime + lag);
        if (repeatsAfter)
            say(m_answers.value(frame), answerTime + lag + *repeatsAfter);
    }
}

void ScriptedTransport::deliver()
{
    const QByteArray bytes = m_onTheWay.extract(m_onTheWay.begin()).mapped();
    if (!m_onTheWay.empty())
        m_timer->start(m_onTheWay.begin()->first - m_clock.now());
    emit received(bytes);
}

} // namespace rackpanel::test
