#include "ui/window/desk_actions.h"

#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

#include <QAction>
#include <QMessageBox>
#include <QPushButton>

namespace rackpanel::ui {

DeskActions::DeskActions(QWidget *window)
    : QObject(window),
      undo(create("undo", tr("&Undo"), {QKeySequence::Undo})),
      redo(create("redo", tr("&Redo"), {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y})),
      takeMode(create("stage", tr("Take &Mode"), {Qt::CTRL | Qt::Key_T})),
      take(create("take", tr("&Take"), {Qt::Key_Return, Qt::Key_Enter})),
      cancel(create("close", tr("&Cancel"), {Qt::Key_Escape}))
{
    takeMode->setCheckable(true);
    takeMode->setToolTip(tr("Clicks stage changes and send nothing until Take (Ctrl+T)"));
    take->setIcon(icon("take", &Theme::staged));
    connect(undo, &QAction::triggered, this, [this] { travel({Trip::Direction::Undo}); });
    connect(redo, &QAction::triggered, this, [this] { travel({Trip::Direction::Redo}); });
    connect(takeMode, &QAction::triggered, this, [this](bool on) { m_desk->setTakeMode(on); });
    connect(take, &QAction::triggered, this, [this] { m_desk->take(); });
    connect(cancel, &QAction::triggered, this, [this] { m_desk->stage().take(); });
    refresh();
}

QAction *DeskActions::create(const QString &iconName, const QString &text,
                             const QList<QKeySequence> &keys)
{
    auto *action = new QAction(icon(iconName), text, this);
    action->setShortcuts(keys);
    // A key that is held down must not undo a whole evening.
    action->setAutoRepeat(false);
    return action;
}

void DeskActions::setDesk(Desk *desk)
{
    m_desk = desk;
    if (desk) {
        connect(desk, &Desk::modeChanged, this, &DeskActions::refresh);
        connect(&desk->stage(), &Stage::changed, this, &DeskActions::refresh);
        connect(&desk->seat(), &Seat::stepsChanged, this, &DeskActions::refresh);
    }
    refresh();
}

void DeskActions::refresh()
{
    const QString undone = m_desk ? m_desk->seat().steps().undo : QString();
    const QString redone = m_desk ? m_desk->seat().steps().redo : QString();
    undo->setEnabled(!undone.isEmpty());
    undo->setToolTip(toolTipText(undone.isEmpty() ? tr("There is no route, take or recall to undo.")
                                                  : tr("Undo at once: %1").arg(undone)));
    redo->setEnabled(!redone.isEmpty());
    redo->setToolTip(toolTipText(redone.isEmpty() ? tr("Nothing has been undone.")
                                                  : tr("Redo at once: %1").arg(redone)));
    takeMode->setEnabled(m_desk);
    takeMode->setChecked(m_desk && m_desk->isTakeMode());

    const qsizetype staged = m_desk ? m_desk->stage().size() : 0;
    const QString idle = takeMode->isChecked() ? tr("Nothing is staged.")
                                               : tr("Turn on Take Mode to stage changes.");
    take->setText(staged > 0 ? tr("&Take %1").arg(staged) : tr("&Take"));
    take->setEnabled(staged > 0);
    take->setToolTip(staged > 0 ? tr("Send everything that is staged (Enter)") : idle);
    cancel->setEnabled(staged > 0);
    cancel->setToolTip(staged > 0 ? tr("Drop everything that is staged (Escape)") : idle);
}

void DeskActions::travel(Trip trip)
{
    trip.by = m_desk->who();
    m_desk->seat().travel(trip, m_desk, [this, trip](const TripResult &result) {
        if (!result.wouldPowerOn.isEmpty())
            askAboutRelays(trip, result);
        else if (!result.refusal.isEmpty())
            m_desk->inform(result.refusal);
        else if (!result.leftAlone.isEmpty())
            emit m_desk->noticed(
                {.level = Notice::Level::Info,
                 .lines = result.leftAlone + result.report.remarks(m_desk->config())});
    });
}

void DeskActions::askAboutRelays(Trip trip, const TripResult &question)
{
    constexpr qsizetype listed = 16;
    const QStringList &relays = question.wouldPowerOn;
    const QString list =
        relays.mid(0, listed).join('\n')
        + (relays.size() > listed ? '\n' + tr("and %1 more").arg(relays.size() - listed)
                                  : QString());
    auto *box = new QMessageBox(QMessageBox::Warning, tr("Switch Relays On?"),
                                tr("This step would switch relays on:\n\n%1").arg(list),
                                QMessageBox::Cancel, qobject_cast<QWidget *>(parent()));
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setTextFormat(Qt::PlainText);
    trip.step = question.step;
    for (const auto &[text, answer] : {std::pair(tr("Switch Them On"), Trip::Relays::SwitchOn),
                                       std::pair(tr("Leave Them Off"), Trip::Relays::LeaveOff)}) {
        trip.relays = answer;
        connect(box->addButton(text, QMessageBox::AcceptRole), &QPushButton::clicked, m_desk,
                [this, trip] { travel(trip); });
    }
    box->setDefaultButton(QMessageBox::Cancel);
    box->open();
}

} // namespace rackpanel::ui
