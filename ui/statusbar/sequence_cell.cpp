#include "ui/statusbar/sequence_cell.h"

#include "core/base/duration_text.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QMenu>
#include <QToolButton>

namespace rackpanel::ui {

namespace {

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

SequenceCell::SequenceCell(WindowController &controller)
    : StatusCell("sequence", {}),
      m_controller(controller),
      m_others(new QToolButton),
      m_stop(new QToolButton)
{
    m_others->setAccessibleName(tr("All running sequences"));
    m_stop->setText(tr("Stop"));
    addButton(m_others, "allSequences", 32);
    addButton(m_stop, "stop", fontMetrics().horizontalAdvance(m_stop->text()) + 24);
    // Stop is at the far end, so the text can use this room while it is free.
    m_others->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Expanding);
    connect(m_stop, &QToolButton::clicked, this, [this] { m_controller.seat().stop(m_operation); });
    connect(m_others, &QToolButton::clicked, this, [this] {
        popUpMenu(this, m_others->mapToGlobal(QPoint()), [this](QMenu &menu) { fillMenu(menu); });
    });

    const auto soon = [this] { refreshIn(0ms); };
    connect(&controller.seat(), &Seat::sequencesChanged, this, soon);
    connect(&controller.seat(), &Seat::contactChanged, this, soon);
    connect(&controller.stage(), &Stage::changed, this, soon);
    refresh();
}

void SequenceCell::fillMenu(QMenu &menu)
{
    for (const RunningSequence &each : m_controller.seat().sequences())
        menu.addAction(menuText(tr("Stop %1").arg(progressText(each, *m_controller.state().clock))),
                       this,
                       [this, operation = each.operation] { m_controller.seat().stop(operation); });
}

void SequenceCell::refresh()
{
    const QList<RunningSequence> &running = m_controller.seat().sequences();
    auto shown = std::ranges::find(running, m_operation, &RunningSequence::operation);
    if (shown == running.end()) {
        // Stop may be about to mean another sequence.
        if (m_operation != 0)
            MisclickGuard::suspendClicks(this);
        shown = running.begin();
    }
    m_operation = running.isEmpty() ? 0 : shown->operation;
    showButton(m_stop, m_operation != 0);
    showButton(m_others, running.size() > 1);
    m_others->setText('+' + num(running.size() - 1));

    const QStringList staged = textsOf(m_controller.stage().sequences(), &Request::title);
    QStringList lines;
    if (m_operation != 0) {
        lines << (m_controller.seat().isConnected()
                      ? progressText(*shown, *m_controller.state().clock)
                      : tr("%1: not known").arg(printable(shown->name)));
        refreshIn(250ms);
    }
    if (!staged.isEmpty())
        lines << tr("Staged: %1").arg(printable(staged.join(", ")));
    setText(lines.join(". "), staged.isEmpty() ? &Theme::accent : &Theme::staged);
}

} // namespace rackpanel::ui
