#include "ui/presets/step_dialog.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "ui/presets/preset_tree.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/read_field.h"

#include <QCheckBox>
#include <QFormLayout>

namespace rackpanel::ui {
namespace {

/// Puts what has been entered into the step.
using StepTaker = std::function<Result<>(PresetStep &)>;

StepTaker addSetFields(Dialog &dialog, const WindowController &controller, const PresetStep &step)
{
    auto *tree = new PresetTree(controller.state(), step.parts, dialog);
    dialog.addHint(Text::tr("Tick what this step sets. Click a value or press F2 to change it."));
    dialog.body().addWidget(tree, 1);
    dialog.resize(600, 520);
    return [tree](PresetStep &edited) { return tree->applyTo(edited.parts); };
}

StepTaker addWaitField(Dialog &dialog, const PresetStep &step)
{
    QLineEdit *field = dialog.addField(Text::tr("Wait, from when the step before is confirmed"),
                                       formatFineTime(step.wait), new DurationEdit);
    field->setAccessibleName(Text::tr("Wait"));
    return [field](PresetStep &edited) -> Result<> {
        const std::optional<std::chrono::milliseconds> wait = parseFineTime(field->text());
        if (!wait || *wait > PresetStep::longestWait)
            return Error{Text::tr("A wait is a time such as 0.5s, 30s or 5m, up to 24h.")};
        edited.wait = *wait;
        return {};
    };
}

StepTaker addAwaitFields(Dialog &dialog, const WindowController &controller, const PresetStep &step)
{
    auto *box = new ComboBox;
    box->setObjectName("device");
    for (const DeviceConfig *device : controller.config().devices())
        box->addItem(printable(device->title()), device->id);
    if (const DeviceConfig *device = controller.config().device(step.awaited)) {
        box->setCurrentIndex(box->findData(device->id));
    } else if (!step.awaited.isEmpty()) {
        box->addItem(Text::tr("%1 (missing)").arg(printable(step.awaited)), step.awaited);
        box->setCurrentIndex(box->count() - 1);
    }
    auto *within = new DurationEdit(formatFineTime(step.within));
    within->setObjectName("within");
    auto *form = new QFormLayout;
    form->addRow(Text::tr("&Wait for"), box);
    form->addRow(Text::tr("&Fail after"), within);
    dialog.addHint(Text::tr("The step ends as soon as the device answers. Use it after "
                            "switching on a switcher's mains."));
    dialog.body().addLayout(form);
    return [box, within](PresetStep &edited) -> Result<> {
        const std::optional<std::chrono::milliseconds> time = parseFineTime(within->text());
        if (!time || *time < PresetStep::shortestWithin || *time > PresetStep::longestWait)
            return Error{Text::tr("Write a time such as 30s or 5m, from 1s to 24h.")};
        edited.within = *time;
        edited.awaited = box->currentData().toString();
        return edited.awaited.isEmpty() ? Error{Text::tr("The rack has no device yet.")}
                                        : Result<>();
    };
}

StepTaker addRecallField(Dialog &dialog, const WindowController &controller, const PresetStep &step)
{
    QComboBox *box = createPresetBox(controller, step.recall);
    dialog.addText(Text::tr("Recall this preset"));
    dialog.body().addWidget(box);
    return [box](PresetStep &edited) -> Result<> {
        edited.recall = box->currentData().toString();
        return edited.recall.isEmpty() ? Error{Text::tr("There is no preset to recall yet.")}
                                       : Result<>();
    };
}

} // namespace

void editStep(WindowController &controller, const PresetStep &step, QWidget *parent,
              const std::function<void(const PresetStep &)> &then)
{
    using enum PresetStep::Kind;
    auto *dialog = new Dialog(Text::tr("Step"), parent);
    const StepTaker take = step.kind == Set     ? addSetFields(*dialog, controller, step)
                           : step.kind == Wait  ? addWaitField(*dialog, step)
                           : step.kind == Await ? addAwaitFields(*dialog, controller, step)
                                                : addRecallField(*dialog, controller, step);
    auto *optional = new QCheckBox(Text::tr("&Optional: go on if this fails or meets a lock"));
    optional->setChecked(step.optional);
    dialog->body().addWidget(optional);
    optional->setVisible(step.kind != Wait);
    dialog->setWork(Text::tr("OK"), [step, take, optional, then] {
        PresetStep edited = step;
        edited.optional = optional->isChecked();
        Result<> taken = take(edited);
        if (taken)
            then(edited);
        return taken;
    });
    dialog->open();
}

QComboBox *createPresetBox(const WindowController &controller, const QString &current)
{
    auto *box = new ComboBox;
    box->setObjectName("preset");
    box->setAccessibleName(Text::tr("Preset"));
    for (const PresetIndex::Entry &entry : controller.seat().presets().index().entries()) {
        box->addItem(printable(entry.name), entry.name);
        if (sameName(entry.name, current))
            box->setCurrentIndex(box->count() - 1);
    }
    if (!current.isEmpty() && !sameName(box->currentData().toString(), current)) {
        box->addItem(Text::tr("%1 (missing)").arg(printable(current)), current);
        box->setCurrentIndex(box->count() - 1);
    }
    return box;
}

} // namespace rackpanel::ui
