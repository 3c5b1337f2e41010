from campaigns.api.acceptance import method, predictions, schedules, trials

ROUTES = [
    ("plans/method/", method.RecommendMethod, "recommend-method"),
]

CAMPAIGN_ROUTES = [
    ("parts-lists/", schedules.PartsListList, "parts-lists"),
    ("parts-lists/upload/", schedules.UploadPartsList, "upload-parts-list"),
    ("parts-lists/<int:pk>/", schedules.PartsListDetail, "parts-list"),
    ("parts-lists/<int:pk>/agree/", schedules.AgreePartsList, "agree-parts-list"),
    ("draws/", schedules.DrawList, "draws"),
    ("schedule/", schedules.Schedule, "schedule"),
    ("trials/", trials.TrialList, "trials"),
    ("trials/bulk/", trials.TrialBulk, "trials-bulk"),
    ("trials/upload/", trials.UploadTrials, "upload-trials"),
    ("trials/<int:pk>/", trials.TrialDetail, "trial"),
    ("trials/<int:pk>/correct/", trials.CorrectTrial, "correct-trial"),
    ("trials/<int:pk>/void/", trials.VoidTrial, "void-trial"),
    ("predictions/", predictions.PredictionList, "predictions"),
    ("predictions/<int:pk>/", predictions.PredictionDetail, "prediction"),
]
