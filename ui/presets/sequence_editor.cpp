#include "ui/presets/sequence_editor.h"

#include "core/base/text.h"
#include "core/model/recall.h"
#include "ui/presets/preset_heading.h"
#include "ui/presets/sequence_timeline.h"
#include "ui/presets/step_dialog.h"
#include "ui/widgets/controls.h"

#include <QCheckBox>
#include <QHeaderView>
#include <QPushButton>
#include <QScrollArea>
#include <QTreeWidget>

namespace rackpanel::ui {

namespace {

/// One line for each thing that the step sets.
QStringList linesOf(const PresetStep &step, const RackConfig &rack)
{
    QStringList lines;
    for (const PresetPart &part : step.parts) {
        for (const Change &change : toChanges(part))
            lines << printable(rack.device(change.device)
                                   ? toText(change, rack)
                                   : SequenceEditor::tr("%1 (missing)").arg(change.device));
    }
    lines.removeDuplicates();
    return lines.isEmpty() ? QStringList{printable(toText(step, rack))} : lines;
}

} // namespace

SequenceEditor::SequenceEditor(WindowController &controller, Preset preset, QWidget *parent)
    : EditDialog(preset.file.isEmpty() ? tr("New Sequence") : tr("Edit Sequence"), controller,
                 parent),
      m_preset(std::move(preset)),
      m_heading(new PresetHeading(controller, m_preset)),
      m_steps(createTable(tr("Steps"), {tr("No."), tr("Step"), tr("If it fails")})),
      m_timeline(new SequenceTimeline)
{
    m_steps->setObjectName("steps");
    m_steps->header()->setStretchLastSection(false);
    m_steps->header()->setSectionResizeMode(1, QHeaderView::Stretch);
    m_steps->setUniformRowHeights(false);
    m_steps->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    auto *scroller = new QScrollArea;
    scroller->setWidget(m_timeline);
    scroller->setWidgetResizable(true);
    scroller->setMinimumHeight(40);
    auto *repeat = new QCheckBox(tr("Re&peat until stopped"));
    repeat->setChecked(m_preset.repeat);
    auto *row = new QHBoxLayout;
    row->addWidget(m_steps, 1);
    row->addLayout(createButtons());
    body().addWidget(m_heading);
    body().addLayout(row, 2);
    body().addWidget(scroller, 1);
    body().addWidget(repeat);
    connect(m_steps, &QTreeWidget::doubleClicked, this, &SequenceEditor::editCurrent);
    connect(m_steps, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem *item) {
        m_timeline->setCurrentStep(m_steps->indexOfTopLevelItem(item));
    });
    connect(repeat, &QCheckBox::toggled, this, [this](bool on) { m_preset.repeat = on; });
    QPushButton *reverse =
        buttons().addButton(tr("&Make the Reverse…"), QDialogButtonBox::ResetRole);
    reverse->setToolTip(
        tr("A new sequence that switches off what this one switches on, last first"));
    connect(reverse, &QPushButton::clicked, this, &SequenceEditor::makeReverse);
    setEdit(tr("Save"), [this] { return entered(); });
    showSteps(0);
    // Only a drafted reverse opens with steps that are in no file.
    if (!m_preset.file.isEmpty() || !m_preset.isSequence())
        noteSave();
    m_heading->setFocus();
    resize(760, 600);
    setManualPage("sequences.md");
}

QLayout *SequenceEditor::createButtons()
{
    using enum PresetStep::Kind;
    auto *column = new QVBoxLayout;
    column->setSpacing(3);
    column->addWidget(plainButton(tr("Add S&witching…"), [this] { addStep({.kind = Set}); }));
    column->addWidget(
        plainButton(tr("Add W&ait…"), [this] { addStep({.kind = Wait, .wait = 5s}); }));
    column->addWidget(
        plainButton(tr("Add Wait for De&vice…"), [this] { addStep({.kind = Await}); }));
    column->addWidget(plainButton(tr("Add Reca&ll…"), [this] { addStep({.kind = Recall}); }));
    column->addSpacing(6);
    column->addWidget(plainButton(tr("&Edit…"), [this] { editCurrent(); }));
    column->addWidget(plainButton(tr("Move &Up"), [this] { moveCurrent(-1); }));
    column->addWidget(plainButton(tr("Move &Down"), [this] { moveCurrent(1); }));
    column->addWidget(plainButton(tr("&Remove"), [this] {
        if (const int row = currentRow(); row >= 0) {
            m_preset.steps.removeAt(row);
            showSteps(row);
        }
    }));
    column->addStretch();
    return column;
}

int SequenceEditor::currentRow() const
{
    return m_steps->currentIndex().row();
}

void SequenceEditor::showSteps(int current)
{
    noteEdit();
    m_steps->clear();
    QList<QList<Sequence::Step>> expanded;
    for (const PresetStep &step : std::as_const(m_preset.steps)) {
        const Result<Request> request = controller().preflight(Preset{.steps = {step}});
        expanded << (request ? request->sequence.value_or(Sequence()).steps
                             : QList<Sequence::Step>());
        auto *item = new QTreeWidgetItem(m_steps, {num(expanded.size()),
                                                   linesOf(step, controller().config()).join('\n'),
                                                   step.kind == PresetStep::Kind::Wait ? QString()
                                                   : step.optional                     ? tr("go on")
                                                                   : tr("stop")});
        for (int column = 0; column < item->columnCount(); ++column)
            item->setTextAlignment(column, Qt::AlignLeft | Qt::AlignTop);
    }
    m_timeline->setSteps(expanded, controller().config());
    m_steps->setCurrentItem(
        m_steps->topLevelItem(std::min(current, m_steps->topLevelItemCount() - 1)));
    showError({});
}

void SequenceEditor::addStep(const PresetStep &step)
{
    editStep(controller(), step, this, [this, row = currentRow() + 1](const PresetStep &made) {
        m_preset.steps.insert(row, made);
        showSteps(row);
    });
}

void SequenceEditor::editCurrent()
{
    if (const int row = currentRow(); row >= 0)
        editStep(controller(), m_preset.steps[row], this, [this, row](const PresetStep &edited) {
            m_preset.steps[row] = edited;
            showSteps(row);
        });
}

void SequenceEditor::moveCurrent(int by)
{
    if (const int row = currentRow();
        row >= 0 && row + by >= 0 && row + by < m_preset.steps.size()) {
        m_preset.steps.move(row, row + by);
        showSteps(row + by);
    }
}

Result<Request> SequenceEditor::checked() const
{
    if (m_preset.steps.isEmpty())
        return Error{tr("Add at least one step.")};
    // Serialise and parse it again, so that errors have the saved file's line numbers.
    return controller().preflight(parsePreset(toBytes(m_preset), tr("This sequence")));
}

Result<RoomEdit> SequenceEditor::entered()
{
    const Result<Request> request = checked();
    return request ? m_heading->editOf(m_preset) : request.error();
}

void SequenceEditor::makeReverse()
{
    const Result<Request> request = checked();
    if (!check(request))
        return;
    const Preset reverse{
        .name = controller().seat().presets().index().unusedName(
            tr("%1, reversed").arg(m_heading->name())),
        .steps = reverseOf(request->sequence.value_or(Sequence()), controller().config())};
    if (reverse.isSequence())
        (new SequenceEditor(controller(), reverse, this))->open();
    else
        showError(tr("This sequence leaves no relay on, so there is nothing to reverse."));
}

} // namespace rackpanel::ui
