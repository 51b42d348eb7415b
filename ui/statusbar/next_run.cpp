#include "ui/statusbar/next_run.h"

#include "core/base/duration_text.h"
#include "ui/controller/window_controller.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/misclick_guard.h"

#include <QToolButton>

namespace rackpanel::ui {

NextRun::NextRun(WindowController &controller)
    : StatusCell("nextRun", "calendar"),
      m_controller(controller),
      m_skip(iconButton("skip", tr("Skip this run"))),
      m_pause(iconButton("pause", {}))
{
    addButton(m_skip, "skip", 30);
    addButton(m_pause, "pause", 30);
    connect(m_skip, &QToolButton::clicked, this,
            [this] { m_controller.ask(requests::PutOff{m_imminent}, tr("Skipped a run")); });
    connect(m_pause, &QToolButton::clicked, this, [this] {
        m_controller.ask(requests::Pause{!m_showsPaused},
                         m_showsPaused ? tr("Resumed the schedule") : tr("Paused the schedule"));
    });

    // Deferred, since the schedule's state arrives just after its entries.
    for (const auto signal : {&Seat::scheduleChanged, &Seat::configChanged, &Seat::contactChanged})
        connect(&controller.seat(), signal, this, [this] { refreshIn(0ms); });
    refresh();
}

void NextRun::refresh()
{
    const ScheduleState &state = m_controller.seat().schedule();
    const std::optional<ScheduleState::Next> run = state.nextRun(m_controller.config().schedule);
    const bool isKnown = m_controller.seat().isConnected();
    const bool isOn = isKnown && !state.paused && run;
    const auto [next, presets] = run.value_or(ScheduleState::Next());
    const QString names = presets.join(", ");
    const std::chrono::seconds left(QDateTime::currentDateTime().secsTo(next));
    const bool isImminent = isOn && left < 60s;
    QString text;
    if (!isKnown)
        text = run ? tr("Schedule: not known") : QString();
    else if (state.paused)
        text = tr("The schedule is PAUSED");
    else if (isImminent)
        text = tr("%1 in %2").arg(names, formatCountdown(std::max(left, 0s)));
    else if (isOn)
        text = tr("Next: %1, %2")
                   .arg(names, next.date() == state.now().date()
                                   ? localTimeText({next.time().hour(), next.time().minute()})
                                   : momentText(next));
    setText(text, state.paused || isImminent ? &Theme::staged : &Theme::muted);
    showButton(m_skip, isImminent);
    showButton(m_pause, state.paused || run);
    m_pause->setIcon(icon(state.paused ? "play" : "pause"));
    m_pause->setText(state.paused ? tr("Resume") : tr("Pause"));
    m_pause->setToolTip(state.paused ? tr("Resume the schedule") : tr("Pause the schedule"));
    m_pause->setAccessibleName(m_pause->toolTip());
    if (std::exchange(m_showsPaused, state.paused) != state.paused)
        MisclickGuard::suspendClicks(this);
    if (isOn)
        refreshIn(isImminent ? 250ms : 1000ms);
    announce(isImminent ? next : QDateTime(), names);
}

void NextRun::announce(const QDateTime &time, const QString &names)
{
    if (m_imminent == time)
        return;
    // The Skip button may now refer to a different run.
    if (std::exchange(m_imminent, time).isValid())
        MisclickGuard::suspendClicks(this);
    Notice notice{.topic = Notice::Topic::Schedule};
    if (time.isValid())
        notice.lines = {tr("The schedule recalls %1 at %2.").arg(names, time.toString("HH:mm:ss"))};
    notice.verb = tr("Skip");
    notice.act = [this, time] { m_controller.ask(requests::PutOff{time}, tr("Skipped a run")); };
    notice.otherVerb = tr("Postpone 30 min");
    notice.otherAct = [this, time] {
        m_controller.ask(requests::PutOff{time, 30min}, tr("Postponed a run"));
    };
    emit m_controller.noticed(notice);
}

} // namespace rackpanel::ui
