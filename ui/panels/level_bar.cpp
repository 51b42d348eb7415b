#include "ui/panels/level_bar.h"

#include "core/base/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QGuiApplication>
#include <QHBoxLayout>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

QToolButton *barButton(const QString &name, const QString &text, bool checkable)
{
    auto *button = new QToolButton;
    button->setObjectName(name);
    button->setText(text);
    button->setCheckable(checkable);
    button->setFocusPolicy(Qt::TabFocus);
    button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Expanding);
    return button;
}

} // namespace

LevelBar::LevelBar(DeviceHandle &handle, bool opens)
    : m_handle(handle),
      m_buttonRow(new QHBoxLayout),
      m_note(new PlainLabel({}, &Theme::staged, PlainLabel::Overflow::TwoLines)),
      m_all(barButton("allLevels", tr("All"), true)),
      m_align(barButton("align", tr("Align"), false)),
      m_open(barButton("open", tr("Open"), true))
{
    setFixedHeight(heightFor(fontMetrics()));
    m_note->setObjectName("levels");
    m_note->setFont(scaled(font(), 0.9));
    m_align->setToolTip(tr("Bring every level to what the first one shows"));
    m_open->setToolTip(tr("Show each follower's own grid"));
    auto *row = createLayout<QHBoxLayout>(this, {0, 2, 0, 2}, 4);
    row->addWidget(m_all);
    row->addLayout(m_buttonRow, 5);
    row->addWidget(m_note, 4);
    row->addWidget(m_align);
    row->addWidget(m_open);
    m_open->setVisible(opens);
    connect(m_all, &QToolButton::clicked, this,
            [this] { m_handle.controller().chooseLevels(m_levels, m_levels); });
    connect(m_open, &QToolButton::clicked, this, &LevelBar::openAsked);
    connect(m_align, &QToolButton::clicked, this,
            [this] { m_handle.controller().request(alignment(), Request::Kind::Bulk); });
    connect(&handle, &DeviceHandle::changed, this, &LevelBar::refresh);
    refresh();
}

void LevelBar::listLevels()
{
    if (isVisible())
        MisclickGuard::suspendClicks(parentWidget());
    qDeleteAll(std::exchange(m_buttons, {}));
    m_levels = m_handle.levels();
    for (const QString &level : std::as_const(m_levels)) {
        QToolButton *button = barButton("level:" + level, {}, true);
        // Equal widths, so that renaming a level moves no button.
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
        connect(button, &QToolButton::clicked, this, [this, level] { choose(level); });
        m_buttonRow->addWidget(button, 1);
        m_buttons << button;
    }
}

void LevelBar::choose(const QString &level)
{
    QStringList chosen = m_handle.chosenLevels();
    if (QGuiApplication::keyboardModifiers() == Qt::NoModifier || chosen == m_levels)
        chosen.clear();
    if (!chosen.removeOne(level))
        chosen << level;
    m_handle.controller().chooseLevels(chosen, m_levels);
}

QList<Change> LevelBar::alignment() const
{
    QList<Change> changes;
    for (int output = 1; output <= m_handle.model().outputs; ++output) {
        const Reading leader = m_handle.state().reading(output);
        for (const QString &follower : m_handle.config().followers) {
            const Reading own = m_handle.state(follower).reading(output);
            if (leader.confirmed && own.confirmed && own.confirmed != leader.confirmed
                && !leader.pending && !own.pending)
                changes.append({follower, output, Route{*leader.confirmed}});
        }
    }
    return changes;
}

void LevelBar::refresh()
{
    if (m_levels != m_handle.levels())
        listLevels();
    const QList<Change> differing = alignment();
    const QStringList chosen = m_handle.chosenLevels();
    const int room = std::max(width() * 2 / 5 / static_cast<int>(m_levels.size()) - 12, 24);
    QStringList notes;
    for (int index = 0; const QString &level : std::as_const(m_levels)) {
        // A handle whose device has gone keeps its old levels.
        const DeviceConfig *device = m_handle.controller().config().device(level);
        const QString title = printable(device ? device->title() : level);
        QToolButton *button = m_buttons[index++];
        button->setText(
            menuText(fontMetrics().elidedText(num(index) + ' ' + title, Qt::ElideRight, room)));
        button->setToolTip(
            toolTipText(tr("Move only %1. Ctrl adds it to another level.").arg(title)));
        button->setChecked(chosen != m_levels && chosen.contains(level));
        ChannelSet outputs;
        for (const Change &change : differing) {
            if (change.device == level)
                outputs.insert(change.number);
        }
        if (m_handle.state(level).presence == Presence::Offline)
            notes << tr("%1 is offline.").arg(title);
        else if (!outputs.isEmpty())
            notes << tr("%1 differs on output %2.").arg(title, toText(outputs));
    }
    m_all->setChecked(chosen == m_levels);
    if (chosen != m_levels)
        notes.prepend(tr("Clicks move the lit levels only."));
    m_note->setText(notes.join(' '));
    if (differing.isEmpty())
        m_align->clearFocus();
    m_align->setEnabled(!differing.isEmpty());
}

} // namespace rackpanel::ui
