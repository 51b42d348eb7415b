#include "ui/automation/automation_bar.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QHBoxLayout>
#include <QMenu>
#include <QPushButton>

namespace rackpanel::ui {
namespace {

QWidget *rowOf(std::initializer_list<QWidget *> parts)
{
    auto *box = new QWidget;
    auto *row = new QHBoxLayout(box);
    row->setContentsMargins({});
    for (QWidget *part : parts)
        row->addWidget(part, qobject_cast<PlainLabel *>(part) ? 1 : 0);
    box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return box;
}

QString progressText(const RunningSequence &where, const Clock &clock)
{
    const QString doing =
        where.waitEnds
            ? Text::tr("next in %1")
                  .arg(formatCountdown(std::max(
                      0s, std::chrono::ceil<std::chrono::seconds>(*where.waitEnds - clock.now()))))
            : where.text;
    return printable(Text::tr("%1, step %2 of %3: %4")
                         .arg(where.name, num(where.step), num(where.steps), doing));
}

} // namespace

AutomationBar::AutomationBar(WindowController &controller)
    : m_controller(controller),
      m_all(createButton("allSequences", "+99",
                         [this] {
                             popUpMenu(this, m_all->mapToGlobal(QPoint()), [this](QMenu &menu) {
                                 for (const RunningSequence &each : m_controller.seat().sequences())
                                     menu.addAction(menuText(tr("Stop %1").arg(progressText(
                                                        each, *m_controller.state().clock))),
                                                    this, [this, operation = each.operation] {
                                                        m_controller.seat().stop(operation);
                                                    });
                             });
                         })),
      m_next(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::TwoLines)),
      m_skip(createButton("skip", tr("Skip"), [this] { skip(m_imminent); })),
      m_pause(createButton("pause", tr("Resume"), [this] {
          m_controller.ask(requests::Pause{!m_controller.seat().schedule().paused});
      }))
{
    setObjectName("automation");
    auto *row = new QHBoxLayout(this);
    row->setContentsMargins(10, 2, 10, 2);
    for (Slot &slot : m_slots) {
        slot.text = new PlainLabel({}, &Theme::text, PlainLabel::Overflow::TwoLines);
        slot.text->setObjectName("sequence");
        slot.stop = createButton("stop", tr("Stop"),
                                 [this, &slot] { m_controller.seat().stop(slot.operation); });
        slot.box = rowOf({slot.stop, slot.text});
        row->addWidget(slot.box, 2);
    }
    row->addWidget(m_all);
    m_next->setObjectName("nextRun");
    m_schedule = rowOf({m_next, m_skip, m_pause});
    row->addWidget(m_schedule, 3);
    m_all->setAccessibleName(tr("All running sequences"));
    m_next->setAlignment(Qt::AlignRight | Qt::AlignVCenter);

    m_tick.setSingleShot(true);
    m_tick.callOnTimeout(this, &AutomationBar::refresh);
    const Seat *seat = &controller.seat();
    // Deferred, since the schedule's state arrives just after its entries.
    const auto soon = [this] { m_tick.start(0); };
    for (const auto signal : {&Seat::sequencesChanged, &Seat::scheduleChanged, &Seat::configChanged,
                              &Seat::contactChanged})
        connect(seat, signal, this, soon);
    connect(&controller.seat().presets(), &PresetLibrary::changed, this, soon);
    connect(&controller.stage(), &Stage::changed, this, soon);
    if (!isNeeded())
        hide();
    refresh();
}

QPushButton *AutomationBar::createButton(const QString &name, const QString &widest,
                                         const std::function<void()> &act)
{
    auto *button = new QPushButton(widest);
    button->setObjectName(name);
    button->setFocusPolicy(Qt::TabFocus);
    button->setFixedSize(fontMetrics().horizontalAdvance(widest) + 28, 2 * fontMetrics().height());
    QSizePolicy policy = button->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    button->setSizePolicy(policy);
    connect(button, &QPushButton::clicked, this, act);
    return button;
}

void AutomationBar::resizeEvent(QResizeEvent *)
{
    for (int index = 0; Slot & slot : m_slots)
        slot.box->setVisible(index++ < std::max(1, width() / 520));
    m_tick.start(0);
}

bool AutomationBar::isNeeded() const
{
    return !m_controller.seat().sequences().isEmpty() || !m_controller.config().schedule.isEmpty()
           || std::ranges::any_of(m_controller.seat().presets().entries(), [](const auto &entry) {
                  return entry.preset && entry.preset->isSequence();
              });
}

void AutomationBar::refresh()
{
    // Once shown, the bar is never hidden, since that would move the other controls again.
    if (testAttribute(Qt::WA_WState_ExplicitShowHide) && isHidden() && isNeeded()) {
        MisclickGuard::suspendClicks(parentWidget());
        show();
    }
    showSequences();
    showSchedule();
}

void AutomationBar::showSequences()
{
    QList<RunningSequence> unplaced = m_controller.seat().sequences();
    const auto place = [&](Slot &slot, QList<RunningSequence>::const_iterator where) {
        slot.operation = where->operation;
        slot.text->setText(m_controller.seat().isConnected()
                               ? progressText(*where, *m_controller.state().clock)
                               : tr("%1: not known").arg(printable(where->name)));
        slot.text->setColour(&Theme::text);
        unplaced.erase(where);
        m_tick.start(250);
    };
    for (Slot &slot : m_slots) {
        const quint64 before = std::exchange(slot.operation, 0);
        const auto own =
            std::ranges::find(std::as_const(unplaced), before, &RunningSequence::operation);
        if (own != unplaced.cend() && !slot.box->isHidden())
            place(slot, own);
        else if (before != 0) // This Stop button may soon belong to another sequence.
            MisclickGuard::suspendClicks(slot.box);
    }
    QStringList staged;
    for (const Request &request : m_controller.stage().sequences())
        staged << printable(request.title);
    for (Slot &slot : m_slots) {
        if (slot.operation == 0 && !unplaced.isEmpty() && !slot.box->isHidden())
            place(slot, unplaced.cbegin());
        slot.stop->setVisible(slot.operation != 0);
        if (slot.operation != 0)
            continue;
        const bool isFirst = &slot == m_slots.data() && m_controller.seat().sequences().isEmpty();
        slot.text->setColour(staged.isEmpty() ? &Theme::muted : &Theme::staged);
        slot.text->setText(
            !staged.isEmpty() ? tr("Staged: %1").arg(std::exchange(staged, {}).join(", "))
            : isFirst && m_controller.seat().isConnected() ? tr("No sequence is running")
                                                           : QString());
    }
    m_all->setText('+' + num(unplaced.size()));
    m_all->setVisible(!unplaced.isEmpty());
}

void AutomationBar::showSchedule()
{
    const ScheduleState &state = m_controller.seat().schedule();
    const QList<ScheduleEntry> &entries = m_controller.config().schedule;
    QMap<QDateTime, QStringList> runs;
    for (qsizetype index = 0; index < std::min(entries.size(), state.entries.size()); ++index) {
        if (const std::optional<QDateTime> &next = state.entries[index].next)
            runs[*next] << printable(entries[index].recall);
    }
    const bool isKnown = m_controller.seat().isConnected();
    const bool isOn = isKnown && !state.paused && !runs.isEmpty();
    const QDateTime next = isOn ? runs.firstKey() : QDateTime();
    const QString names = runs.value(next).join(", ");
    const std::chrono::seconds left(QDateTime::currentDateTime().secsTo(next));
    const bool isImminent = isOn && left < 60s;
    if (entries.isEmpty() && !state.paused)
        m_next->setText({});
    else if (!isKnown)
        m_next->setText(tr("Schedule: not known"));
    else if (state.paused)
        m_next->setText(tr("The schedule is PAUSED"));
    else if (!isOn)
        m_next->setText(tr("Schedule: no run to come"));
    else if (isImminent)
        m_next->setText(tr("%1 in %2").arg(names, formatCountdown(std::max(left, 0s))));
    else
        m_next->setText(tr("Next: %1, %2")
                            .arg(names, next.date() == state.now().date() ? localTimeText(
                                            {next.time().hour(), next.time().minute()})
                                                                          : momentText(next)));
    m_next->setColour(state.paused || isImminent ? &Theme::staged : &Theme::muted);
    m_skip->setVisible(isImminent);
    m_pause->setText(state.paused ? tr("Resume") : tr("Pause"));
    if (std::exchange(m_showsPaused, state.paused) != state.paused)
        MisclickGuard::suspendClicks(m_schedule);
    m_pause->setVisible(state.paused || !runs.isEmpty());
    if (isOn && !m_tick.isActive())
        m_tick.start(isImminent ? 250 : 1000);

    const QDateTime imminent = isImminent ? next : QDateTime();
    if (m_imminent == imminent)
        return;
    // The Skip button may now refer to a different run.
    if (std::exchange(m_imminent, imminent).isValid())
        MisclickGuard::suspendClicks(m_schedule);
    Notice notice{.topic = Notice::Topic::Schedule, .verb = tr("Skip")};
    if (isImminent)
        notice.lines = {tr("The schedule recalls %1 at %2.").arg(names, next.toString("HH:mm:ss"))};
    notice.act = [this, next] { skip(next); };
    emit m_controller.noticed(notice);
}

void AutomationBar::skip(const QDateTime &time)
{
    m_controller.ask(requests::Skip{time});
}

} // namespace rackpanel::ui
