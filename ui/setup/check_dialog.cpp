#include "ui/setup/check_dialog.h"

#include "core/protocol/model_keys.h"
#include "core/room/edits.h"
#include "core/storage/storage.h"
#include "ui/widgets/controls.h"

#include <QPushButton>

namespace rackpanel::ui {

CheckDialog::CheckDialog(WindowController &controller, const QString &id, QWidget *parent)
    : EditDialog(tr("Check This Unit"), controller, parent),
      m_device(*controller.config().device(id)),
      m_check(new UnitCheck(controller.seat(), m_device, this)),
      m_text(new PlainLabel(tr("Reading the unit…"))),
      m_choice(new ComboBox),
      m_next(addVerb(tr("&Next"))),
      m_skip(buttons().addButton(tr("S&kip"), QDialogButtonBox::ActionRole))
{
    m_text->setObjectName("question");
    m_choice->setObjectName("answer");
    m_choice->setAccessibleName(tr("Your answer"));
    m_choice->setPlaceholderText(tr("Choose an answer"));
    body().addWidget(m_text, 1);
    body().addWidget(m_choice);
    connect(m_next, &QPushButton::clicked, this, [this] { answer(m_choice->currentText()); });
    connect(m_skip, &QPushButton::clicked, this, [this] { answer("skip"); });
    connect(m_check, &UnitCheck::asked, this, &CheckDialog::ask);
    connect(m_check, &UnitCheck::finished, this, &CheckDialog::conclude);
    resize(520, 220);
    setManualPage("hardware-check.md");
    m_check->start();
}

void CheckDialog::ask(const UnitCheck::Question &question)
{
    m_text->setText(printable(question.text));
    m_choice->clear();
    for (const QString &choice : question.choices) {
        if (question.output == 0 || choice.toInt() <= m_device.model->inputs + 1)
            m_choice->addItem(choice);
    }
    // No answer is offered ready-made, except where there is only one.
    m_choice->setCurrentIndex(question.choices.size() == 1 ? 0 : -1);
    m_choice->setFocus();
}

void CheckDialog::answer(const QString &word)
{
    check(word.isEmpty() ? Error{tr("Choose an answer first.")} : m_check->answer(word));
}

void CheckDialog::reject()
{
    // The dialog stays to say whether everything is back.
    m_hasFinished ? EditDialog::reject() : m_check->stop();
}

void CheckDialog::conclude(const UnitCheck::Verdict &verdict)
{
    m_hasFinished = true;
    QStringList lines = verdict.findings;
    for (const auto &[key, value] : verdict.keys.asKeyValueRange())
        lines << tr("It seems to need \"%1\": %2. Apply that, and check again.").arg(key, value);
    m_text->setText(lines.isEmpty() ? tr("The unit has passed.") : lines.join("\n\n"));
    m_choice->hide();
    // Hiding will not do: a button box shows its buttons again whenever it gets another.
    m_next->deleteLater();
    m_skip->deleteLater();
    buttons().button(QDialogButtonBox::Cancel)->setText(tr("Close"));
    addButton(tr("Save &Report…"), [this, report = verdict.report] {
        askFile(this, FileUse::Save, tr("Save Report"), "check.json", "json",
                [this, report](const QString &path) { check(writeExport(path, report)); });
    });
    ModelKeys keys = m_device.model->keys;
    keys.insert(verdict.keys);
    if (const Result<const Model *> model = withKeys(*m_device.model, keys);
        model && !verdict.keys.isEmpty())
        addButton(tr("&Apply"), [this, right = *model] {
            save(ofRack(
                     deviceEdit(m_device.id, [right](DeviceConfig &unit) { unit.model = right; })),
                 [this](const Saved &) { accept(); });
        });
}

} // namespace rackpanel::ui
