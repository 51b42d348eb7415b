#include "ui/setup/model_fields.h"

#include "core/base/text.h"
#include "core/protocol/model_keys.h"
#include "ui/widgets/read_field.h"

#include <QCompleter>
#include <QFormLayout>

namespace rackpanel::ui {
namespace {

QString rowText(const Model &row)
{
    const QString size =
        !row.isSwitcher() ? ModelFields::tr("%1 relays").arg(row.relays)
        : row.outputs == 0
            ? ModelFields::tr("any other unit")
            : ModelFields::tr("%1 in, %2 out").arg(num(row.inputs), num(row.outputs));
    return row.maker + ' ' + row.name + (row.alias.isEmpty() ? QString() : " / " + row.alias)
           + "  (" + size + ')';
}

} // namespace

ModelFields::ModelFields(QFormLayout &form, const Model *initial,
                         const std::function<bool(const Model &)> &isOffered)
    : QObject(&form), m_form(form), m_row(new ComboBox)
{
    m_row->setObjectName("model");
    m_row->setMaxVisibleItems(16);
    m_row->setEditable(true);
    m_row->setInsertPolicy(QComboBox::NoInsert);
    m_row->completer()->setFilterMode(Qt::MatchContains);
    m_row->completer()->setCompletionMode(QCompleter::PopupCompletion);
    connect(m_row, &QComboBox::editTextChanged, this, [this](const QString &text) {
        // A name that is typed in full needs no picking.
        const Result<const Model *> typed = findModel(text);
        if (const int row = typed ? m_row->findData((*typed)->name) : -1; row >= 0) {
            const QSignalBlocker blocker(m_row->lineEdit());
            m_row->setCurrentIndex(row);
            m_row->setEditText(text);
        }
    });
    for (const Model &row : allModels()) {
        if (isOffered(row))
            m_row->addItem(rowText(row), row.name);
    }
    m_row->setCurrentIndex(initial ? m_row->findData(initial->name) : 0);
    m_draft = *findModel(m_row->currentData().toString());
    form.addRow(tr("&Model"), m_row);

    m_size = new ReadField("size", {}, [this](const QString &text) -> Result<QString> {
        if (text.trimmed().isEmpty())
            return tr("inputs x outputs, such as 16x8");
        const Result<const Model *> sized = withKeys(*m_draft, {{sizeKey, text}});
        if (!sized)
            return sized.error();
        return tr("%1 in, %2 out").arg(num((*sized)->inputs), num((*sized)->outputs));
    });
    const QMap<QString, QString> titles{{protocolKey, tr("Pro&tocol")},
                                        {dialectKey, tr("D&ialect")},
                                        {sizeKey, tr("Si&ze")},
                                        {levelKey, tr("&Level")},
                                        {firstInputKey, tr("First input's number")},
                                        {offInputKey, tr("Number for off")},
                                        {layerKey, tr("Layer")},
                                        {readLayerKey, tr("Layer to read")}};
    for (const QString &key : modelKeyNames()) {
        if (key == sizeKey) {
            form.addRow(titles[key], m_size);
            continue;
        }
        ComboBox *box = m_choices[key] = new ComboBox;
        box->setObjectName(key);
        form.addRow(titles.value(key, key), box);
        connect(box, &QComboBox::currentIndexChanged, this, [this, key] { onChoice(key); });
    }
    showKeys(initial ? *initial : *m_draft);
    m_size->edit().setText(keyValue(initial ? *initial : *m_draft, sizeKey));

    connect(m_row, &QComboBox::currentIndexChanged, this, [this] {
        showKeys(**findModel(m_row->currentData().toString()));
        if (m_draft->outputs > 0)
            m_size->edit().setText(keyValue(*m_draft, sizeKey));
        emit changed();
    });
    connect(m_row->lineEdit(), &QLineEdit::textEdited, this, &ModelFields::changed);
    connect(&m_size->edit(), &QLineEdit::textChanged, this, &ModelFields::changed);
}

Result<const Model *> ModelFields::model() const
{
    const QString typed = m_row->currentText();
    const Result<const Model *> row = m_row->findText(typed) >= 0 ? m_draft : findModel(typed);
    if (!row || (*row)->name != m_draft->name)
        return row ? Error{tr("A %1 does not fit here.").arg((*row)->name)} : row;
    ModelKeys keys = m_draft->keys;
    if (m_draft->speaks2000Or3000() && !m_size->text().isEmpty())
        keys[sizeKey] = m_size->text();
    return configureModel(m_draft->name, keys);
}

void ModelFields::setModel(const Model &model)
{
    const int row = m_row->findData(model.name);
    if (row < 0)
        return;
    m_row->setCurrentIndex(row);
    showKeys(model);
    m_size->edit().setText(keyValue(model, sizeKey));
    emit changed();
}

void ModelFields::showKeys(const Model &model)
{
    ModelKeys keys = model.keys;
    keys.remove(sizeKey);
    m_draft = *withKeys(model, keys);
    for (const auto &[key, box] : m_choices.asKeyValueRange()) {
        const QSignalBlocker blocker(box);
        box->clear();
        box->addItems(keyChoices(model, key));
        box->setCurrentText(keyValue(model, key));
        // A known model's dialect is not in doubt, and the check finds out the rest.
        const bool isSettled =
            !keys.contains(key)
            && (routeKeyNames().contains(key) || (key == dialectKey && m_draft->outputs > 0));
        m_form.setRowVisible(box, box->count() > 1 && !isSettled);
    }
    m_form.setRowVisible(m_size, model.speaks2000Or3000());
    m_size->refresh();
}

void ModelFields::onChoice(const QString &key)
{
    ModelKeys keys = m_draft->keys;
    keys[key] = m_choices[key]->currentText();
    if (key == protocolKey)
        keys.remove(dialectKey);
    if (const Result<const Model *> chosen = withKeys(*m_draft, keys))
        showKeys(**chosen);
    emit changed();
}

} // namespace rackpanel::ui
