#include "ui/controller/mend_bar.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/model/comparison.h"
#include "ui/controller/saving.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QPushButton>

namespace rackpanel::ui {
namespace {

Result<> swapPorts(const QString &one, const QString &other, RackConfig &rack)
{
    if (!rack.device(one) || !rack.device(other))
        return rack.resolve(rack.device(one) ? other : one).error();
    std::swap(rack.links[rack.linkOf(one)].port, rack.links[rack.linkOf(other)].port);
    return {};
}

} // namespace

MendBar::MendBar(WindowController &controller, QBoxLayout::Direction direction, Mender mender)
    : m_controller(controller),
      m_mender(std::move(mender)),
      m_text(new PlainLabel({}, &Theme::failed,
                            direction == QBoxLayout::LeftToRight ? PlainLabel::Overflow::TwoLines
                                                                 : PlainLabel::Overflow::Wrap))
{
    setObjectName("mend");
    m_text->setObjectName("doubt");
    auto *buttons = new QHBoxLayout;
    buttons->addStretch();
    for (size_t index = 0; index < m_buttons.size(); ++index) {
        // A copy, since acting may replace it.
        m_buttons[index] = plainButton({}, [this, index] { Remedy(m_remedies[index]).act(); });
        m_buttons[index]->setFocusPolicy(Qt::TabFocus);
        buttons->addWidget(m_buttons[index]);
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
    const Doubt doubt = doubts.value(0);
    const auto mend = [this, doubt](Mend how) {
        saveEdit(m_controller, this,
                 m_mender ? m_mender(doubt, how) : ofRack(mendEdit(doubt, how)));
    };
    offer(doubts.isEmpty() ? QString()
                           : tr("%1 Line %2: %3").arg(consequence, num(doubt.line), doubt.cause),
          Hold{consequence, doubt}.toText(),
          {{{doubt.meant.isEmpty() ? QString() : tr("Use \"%1\"").arg(doubt.meant),
             tr("Renames the key in the file."), std::bind_front(mend, Mend::UseMeantKey)},
            {doubt.mayBeNote ? tr("Keep as Note") : QString(),
             tr("Moves it into a note in the file. It then has no effect."),
             std::bind_front(mend, Mend::KeepAsNote)}}});
}

void MendBar::setDevice(const QString &id)
{
    const DeviceConfig *config = m_controller.config().device(id);
    if (config && !config->heldBy.isEmpty()) {
        setDoubts(config->heldBy, consequenceFor(*config));
        return;
    }
    const CardState &card = m_controller.state().device(id).card;
    const Remedy write{
        tr("Write to Card"), tr("Gives it the settings that the room remembers."),
        [this, changes = card.restoringChanges] { m_controller.seat().submit({changes}); }};
    const RoomEdit exchange = ofRack(std::bind_front(swapPorts, id, card.swappedWith));
    const Remedy swap{tr("Swap Their Ports"), tr("Edits the rack file. Nothing is switched."),
                      [this, exchange] { saveEdit(m_controller, this, exchange); }};
    const Remedy keep{tr("Keep the Card's"), tr("The room remembers this card's settings instead."),
                      [this, id] { m_controller.ask(requests::KeepSettings{id}); }};
    const QString text = settingsTrouble(id, m_controller.state());
    offer(text, text, {card.swappedWith.isEmpty() ? write : swap, keep});
}

void MendBar::offer(const QString &text, const QString &details,
                    const std::array<Remedy, 2> &remedies)
{
    m_text->setText(printable(text).trimmed());
    m_text->setToolTip(toolTipText(details));
    m_remedies = remedies;
    refresh();
}

void MendBar::refresh()
{
    const bool isWanted = !m_text->text().isEmpty();
    for (size_t index = 0; index < m_buttons.size(); ++index) {
        const bool isOffered =
            isWanted && m_controller.mayEdit() && !m_remedies[index].verb.isEmpty();
        if (!isOffered)
            dropFocusWithin(this);
        m_buttons[index]->setText(m_remedies[index].verb);
        m_buttons[index]->setToolTip(m_remedies[index].toolTip);
        m_buttons[index]->setVisible(isOffered);
    }
    // Showing a widget that has no parent yet would open it as a window.
    if (parentWidget() || !isWanted)
        setVisible(isWanted);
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
