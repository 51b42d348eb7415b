#include "ui/wiring/swap_dialog.h"

#include "core/base/text.h"
#include "core/room/edits.h"
#include "ui/widgets/plain_text.h"

#include <QListWidget>
#include <QPushButton>

namespace rackpanel::ui {
namespace {

/// Those of the same device first. Only a relay can move to another.
QList<Subject> partnersOf(const Subject &subject, const RackConfig &rack)
{
    const LabelKind kind = subject.kind.value_or(LabelKind::Relay);
    QList<Subject> partners;
    for (const DeviceConfig *device : rack.devices()) {
        const bool isOwn = device->id == subject.device;
        for (int number = 1; number <= device->count(kind); ++number) {
            if (isOwn ? number != subject.number : kind == LabelKind::Relay)
                partners.append({device->id, kind, number});
        }
    }
    std::stable_partition(partners.begin(), partners.end(),
                          [&](const Subject &each) { return each.device == subject.device; });
    return partners;
}

} // namespace

SwapDialog::SwapDialog(WindowController &controller, const Subject &subject, QWidget *parent)
    : EditDialog(tr("Swap Cables"), controller, parent),
      m_subject(subject),
      m_others(partnersOf(subject, controller.config())),
      m_other(new ComboBox),
      m_changes(createLineList(tr("What follows"))),
      m_cautions(new PlainLabel({}, &Theme::muted)),
      m_swap(setEdit(tr("Swap"), [this] { return entered(); }))
{
    const QString prompt =
        tr("%1 has swapped its cable with:").arg(printable(toText(subject, controller.config())));
    m_other->setObjectName("other");
    m_other->setAccessibleName(prompt);
    m_other->setPlaceholderText(tr("Choose the other one"));
    m_other->setMaxVisibleItems(16);
    for (const Subject &other : std::as_const(m_others))
        m_other->addItem(printable(toText(other, controller.config())));
    m_other->setCurrentIndex(-1);
    m_cautions->setObjectName("cautions");
    addText(prompt);
    body().addWidget(m_other);
    addHint(tr(
        "Labels, presets, locks, interlocks and limits follow the cables. Nothing is switched."));
    body().addWidget(m_changes, 1);
    body().addWidget(m_cautions);
    connect(m_other, &QComboBox::currentIndexChanged, this, &SwapDialog::preview);
    // A relay that was on may have gone off.
    connect(&controller.seat(), &Seat::deviceChanged, this, [this] {
        if (!m_swap->isEnabled() && !this->controller().seat().editor().isBusy())
            preview();
    });
    preview();
    m_other->setFocus();
    setManualPage("changes.md#swapping-two-cables");
    resize(600, 440);
}

RoomEdit SwapDialog::entered() const
{
    return rewire(m_subject, m_others.value(m_other->currentIndex()));
}

void SwapDialog::preview()
{
    enableIf(m_swap, false, tr("Choose one that can be swapped first."));
    const int row = m_other->currentIndex();
    if (row < 0)
        return;
    controller().seat().editor().edit(
        {.change = entered(), .isDryRun = true},
        [this, self = QPointer(this), row](const Result<Saved> &saved) {
            if (!self || row != m_other->currentIndex())
                return;
            const Plan plan = saved ? saved->plan : Plan();
            setLines(*m_changes, textsOf(plan.lines, &EditLine::text));
            m_cautions->setText(printable(plan.cautions.join(' ')));
            enableIf(m_swap, check(saved), saved.error().text);
        });
}

} // namespace rackpanel::ui
