#include "ui/controller/mend_bar.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "ui/controller/saving.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QPushButton>

namespace rackpanel::ui {

MendBar::MendBar(WindowController &controller, QBoxLayout::Direction direction, Mender mender)
    : m_controller(controller),
      m_mender(std::move(mender)),
      m_text(new PlainLabel({}, &Theme::failed,
                            direction == QBoxLayout::LeftToRight ? PlainLabel::Overflow::TwoLines
                                                                 : PlainLabel::Overflow::Wrap)),
      m_use(new QPushButton),
      m_keep(new QPushButton(tr("Keep as Note")))
{
    setObjectName("mend");
    m_text->setObjectName("doubt");
    m_use->setToolTip(tr("Renames the key in the file."));
    m_keep->setToolTip(tr("Moves it into a note in the file. It then has no effect."));
    auto *buttons = new QHBoxLayout;
    buttons->addStretch();
    for (const auto &[button, how] :
         {std::pair(m_use, Mend::UseMeantKey), std::pair(m_keep, Mend::KeepAsNote)}) {
        button->setAutoDefault(false);
        button->setFocusPolicy(Qt::TabFocus);
        connect(button, &QPushButton::clicked, this, std::bind_front(&MendBar::apply, this, how));
        buttons->addWidget(button);
    }
    auto *layout = new QBoxLayout(direction, this);
    layout->setContentsMargins({});
    layout->addWidget(m_text, 1);
    layout->addLayout(buttons);
    if (direction == QBoxLayout::LeftToRight) {
        m_text->setFont(scaled(font(), 0.86));
        setFixedHeight(heightFor(fontMetrics()));
    }
    connect(&controller, &WindowController::modeChanged, this, &MendBar::refresh);
    hide();
}

void MendBar::setDoubts(const Doubts &doubts, const QString &consequence)
{
    m_hold = doubts.isEmpty() ? std::nullopt : std::optional(Hold{consequence, doubts.first()});
    refresh();
}

void MendBar::refresh()
{
    const Doubt doubt = m_hold ? m_hold->doubt : Doubt();
    const bool offersKey = m_controller.mayEdit() && !doubt.meant.isEmpty();
    const bool offersNote = m_controller.mayEdit() && doubt.mayBeNote;
    if (!offersKey || !offersNote)
        dropFocusWithin(this);
    m_use->setText(tr("Use \"%1\"").arg(doubt.meant));
    m_use->setVisible(offersKey);
    m_keep->setVisible(offersNote);
    if (m_hold) {
        m_text->setText(
            printable(tr("%1 Line %2: %3").arg(m_hold->consequence, num(doubt.line), doubt.cause))
                .trimmed());
        m_text->setToolTip(toolTipText(m_hold->toText()));
    }
    // Showing a widget that has no parent yet would open it as a window.
    if (parentWidget() || !m_hold)
        setVisible(m_hold.has_value());
}

void MendBar::apply(Mend how)
{
    if (m_hold)
        saveEdit(m_controller, this,
                 m_mender ? m_mender(m_hold->doubt, how) : ofRack(mendEdit(m_hold->doubt, how)));
}

void showHolds(WindowController &controller, QWidget *parent)
{
    constexpr qsizetype listed = 12;
    auto *dialog = new Dialog(Text::tr("Not Understood"), parent);
    auto *intro = new PlainLabel({}, &Theme::muted);
    dialog->body().addWidget(intro);
    QList<MendBar *> bars;
    while (bars.size() < listed)
        dialog->body().addWidget(
            bars.emplaceBack(new MendBar(controller, QBoxLayout::TopToBottom)));
    dialog->body().addStretch();
    const auto show = [&controller, intro, bars] {
        const QList<Hold> holds = holdsOf(controller.config());
        intro->setText(holds.isEmpty() ? Text::tr("Everything in the rack file is understood.")
                                       : controller.config().file);
        for (qsizetype index = 0; index < bars.size(); ++index)
            bars[index]->setDoubts(index < holds.size() ? Doubts{holds[index].doubt} : Doubts(),
                                   holds.value(index).consequence);
    };
    QObject::connect(&controller.seat(), &Seat::configChanged, dialog, show);
    show();
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->setManualPage("files.md#what-is-not-understood");
    dialog->resize(620, 0);
    dialog->open();
}

} // namespace rackpanel::ui
